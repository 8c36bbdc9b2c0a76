import {
  type NDK_ADAPTER,
  type NDK_ADAPTER_DISPATCH,
  type NDK_FN_CREATE_CQ,
  type NDK_FN_CREATE_SHARED_ENDPOINT,
  type NDK_FN_QUERY_ADAPTER_INFO,
  NdkObjectTypeAdapter,
  SIZEOF_NDK_ADAPTER_INFO,
  STATUS_BUFFER_TOO_SMALL,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import type { Driver } from "../driver/driver.ts";
import { ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { Connector } from "./connector.ts";
import { Cq } from "./cq.ts";
import { buildLam, releaseLam } from "./lam.ts";
import { Listener } from "./listener.ts";
import { Pd } from "./pd.ts";
import { SharedEndpoint } from "./shared-endpoint.ts";

export class Adapter extends ProviderObject implements NDK_ADAPTER {
  readonly Dispatch: NDK_ADAPTER_DISPATCH = ADAPTER_DISPATCH;

  constructor(driver: Driver) {
    super(driver, NdkObjectTypeAdapter, "adapter", []);
  }
}

const queryAdapterInfo: NDK_FN_QUERY_ADAPTER_INFO = (adapter, pInfo, pBufferSize) => {
  const fits = pBufferSize.value >= SIZEOF_NDK_ADAPTER_INFO;
  pBufferSize.value = SIZEOF_NDK_ADAPTER_INFO;
  if (!fits) return STATUS_BUFFER_TOO_SMALL;
  pInfo.value = { ...(adapter as Adapter).driver.info };
  return STATUS_SUCCESS;
};

const createCq: NDK_FN_CREATE_CQ = (
  pAdapter,
  depth,
  notification,
  context,
  affinity,
  ...creation
) => {
  const adapter = pAdapter as Adapter;
  return adapter.create("NdkCreateCq", creation, () => {
    if (!inRange(depth, 1, adapter.machine.profile.maxCqDepth)) return STATUS_INVALID_PARAMETER;
    const cpu = adapter.driver.chooseCpu(affinity);
    return new Cq(adapter, depth, cpu, (status) => notification(context, status));
  });
};

const createSharedEndpoint: NDK_FN_CREATE_SHARED_ENDPOINT = (
  pAdapter,
  address,
  length,
  ...creation
) => {
  const adapter = pAdapter as Adapter;
  return adapter.create("NdkCreateSharedEndpoint", creation, () => {
    const reserved = adapter.driver.endpoints.reserve(address, length, null);
    return typeof reserved === "number" ? reserved : new SharedEndpoint(adapter, reserved);
  });
};

const ADAPTER_DISPATCH: NDK_ADAPTER_DISPATCH = {
  NdkQueryExtension: queryExtension,
  NdkQueryAdapterInfo: queryAdapterInfo,
  NdkCreateCq: createCq,
  NdkCreatePd: (adapter, ...creation) =>
    (adapter as Adapter).create("NdkCreatePd", creation, () => new Pd(adapter as Adapter)),
  NdkCreateSharedEndpoint: createSharedEndpoint,
  NdkCreateConnector: (adapter, ...creation) =>
    (adapter as Adapter).create(
      "NdkCreateConnector",
      creation,
      () => new Connector(adapter as Adapter),
    ),
  NdkCreateListener: (adapter, event, context, ...creation) =>
    (adapter as Adapter).create(
      "NdkCreateListener",
      creation,
      () => new Listener(adapter as Adapter, (connector) => event(context, connector)),
    ),
  NdkBuildLAM: buildLam,
  NdkReleaseLAM: releaseLam,
};
