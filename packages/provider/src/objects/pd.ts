import type { QueueLimits } from "@ndkpi/rnic/internal";
import {
  MAXULONG,
  type NDK_CQ,
  type NDK_FN_CREATE_QP,
  type NDK_FN_CREATE_QP_WITH_SRQ,
  type NDK_FN_CREATE_SRQ,
  type NDK_PD,
  type NDK_PD_DISPATCH,
  type NDK_SRQ,
  NdkObjectTypePd,
  type NTSTATUS,
  STATUS_INVALID_PARAMETER,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { Cq } from "./cq.ts";
import { Mr } from "./mr.ts";
import { Mw } from "./mw.ts";
import { Qp, type QpSetup } from "./qp.ts";
import { Srq } from "./srq.ts";

interface QpRequest extends Omit<QpSetup, "receiveCq" | "initiatorCq" | "receives"> {
  readonly receiveCq: NDK_CQ;
  readonly initiatorCq: NDK_CQ;
  readonly receives: QueueLimits | NDK_SRQ;
}

export class Pd extends ProviderObject implements NDK_PD {
  readonly Dispatch: NDK_PD_DISPATCH = PD_DISPATCH;

  constructor(adapter: ProviderObject) {
    super(adapter.driver, NdkObjectTypePd, "PD", [adapter]);
  }

  newQp(request: QpRequest): Qp | NTSTATUS {
    const { info } = this.driver;
    const { receiveCq, initiatorCq, receives, requests, inlineSize } = request;
    const valid =
      this.canUse(receiveCq, Cq) &&
      this.canUse(initiatorCq, Cq) &&
      ("depth" in receives
        ? fits(receives, info.MaxReceiveQueueDepth, info.MaxReceiveRequestSge)
        : this.canUse(receives, Srq)) &&
      fits(requests, info.MaxInitiatorQueueDepth, info.MaxInitiatorRequestSge) &&
      inRange(inlineSize, 0, info.MaxInlineDataSize);
    return valid ? new Qp(this, request as QpSetup) : STATUS_INVALID_PARAMETER;
  }
}

function fits({ depth, maxSge }: QueueLimits, maxDepth: number, sgeLimit: number): boolean {
  return inRange(depth, 0, maxDepth) && inRange(maxSge, 0, sgeLimit);
}

const createSrq: NDK_FN_CREATE_SRQ = (
  pPd,
  depth,
  maxSge,
  threshold,
  notification,
  context,
  affinity,
  ...creation
) => {
  const pd = pPd as Pd;
  const { info } = pd.driver;
  const limits = { depth, maxSge };
  return pd.create("NdkCreateSrq", creation, () => {
    if (
      info.MaxSrqDepth === 0 ||
      !fits(limits, info.MaxSrqDepth, info.MaxReceiveRequestSge) ||
      !inRange(threshold, 0, MAXULONG)
    )
      return STATUS_INVALID_PARAMETER;
    const notify = (status: NTSTATUS): void => notification?.(context, status);
    return new Srq(pd, { limits, threshold, cpu: pd.driver.chooseCpu(affinity), notify });
  });
};

const createQp: NDK_FN_CREATE_QP = (
  pd,
  receiveCq,
  initiatorCq,
  context,
  receiveDepth,
  depth,
  receiveSge,
  maxSge,
  inlineSize,
  ...creation
) => {
  const receives = { depth: receiveDepth, maxSge: receiveSge };
  const request = {
    context,
    receiveCq,
    initiatorCq,
    receives,
    requests: { depth, maxSge },
    inlineSize,
  };
  return (pd as Pd).create("NdkCreateQp", creation, () => (pd as Pd).newQp(request));
};

const createQpWithSrq: NDK_FN_CREATE_QP_WITH_SRQ = (
  pd,
  receiveCq,
  initiatorCq,
  receives,
  context,
  depth,
  maxSge,
  inlineSize,
  ...creation
) => {
  const request = {
    context,
    receiveCq,
    initiatorCq,
    receives,
    requests: { depth, maxSge },
    inlineSize,
  };
  return (pd as Pd).create("NdkCreateQpWithSrq", creation, () => (pd as Pd).newQp(request));
};

const PD_DISPATCH: NDK_PD_DISPATCH = {
  NdkClosePd: closeObject,
  NdkQueryExtension: queryExtension,
  NdkCreateMr: (pd, fastRegister, ...creation) =>
    (pd as Pd).create("NdkCreateMr", creation, () => new Mr(pd as Pd, fastRegister)),
  NdkCreateMw: (pd, ...creation) =>
    (pd as Pd).create("NdkCreateMw", creation, () => new Mw(pd as Pd)),
  NdkCreateSrq: createSrq,
  NdkCreateQp: createQp,
  NdkCreateQpWithSrq: createQpWithSrq,
  NdkGetPrivilegedMemoryRegionToken: (pd, pToken) => {
    pToken.value = (pd as Pd).machine.protection.privilegedToken;
  },
};
