import {
  NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED,
  type NDK_ADAPTER_INFO,
  NDK_OP_FLAG_INLINE,
} from "@ndkpi/types";
import {
  type Call,
  type Check,
  hasBits,
  initiatorFlags,
  sglOf,
  type Tracked,
  type Watch,
} from "../rules/check.ts";

type Limit = Extract<keyof NDK_ADAPTER_INFO, `Max${string}`>;

/** For each call, the arguments that a field of NDK_ADAPTER_INFO bounds, by position. */
const BOUNDED: Readonly<Record<string, Readonly<Record<number, Limit>>>> = {
  NdkAccept: { 5: "MaxCalleeData" },
  NdkAcceptEx: { 5: "MaxCalleeData" },
  NdkBind: { 5: "MaxWindowSize" },
  NdkConnect: { 9: "MaxCallerData" },
  NdkConnectWithSharedEndpoint: { 8: "MaxCallerData" },
  NdkCreateCq: { 1: "MaxCqDepth" },
  NdkCreateQp: {
    4: "MaxReceiveQueueDepth",
    5: "MaxInitiatorQueueDepth",
    6: "MaxReceiveRequestSge",
    7: "MaxInitiatorRequestSge",
    8: "MaxInlineDataSize",
  },
  NdkCreateQpWithSrq: {
    5: "MaxInitiatorQueueDepth",
    6: "MaxInitiatorRequestSge",
    7: "MaxInlineDataSize",
  },
  NdkCreateSrq: { 1: "MaxSrqDepth", 2: "MaxReceiveRequestSge" },
  NdkFastRegister: { 6: "MaxRegistrationSize" },
  NdkModifySrq: { 1: "MaxSrqDepth" },
  NdkRegisterMr: { 2: "MaxRegistrationSize" },
  NdkReject: { 2: "MaxCalleeData" },
  NdkResizeCq: { 1: "MaxCqDepth" },
};

/** What a queue pair or a shared receive queue was created with. */
interface QueueLimits {
  readonly receiveSge?: unknown;
  readonly initiatorSge?: unknown;
  readonly inlineSize?: unknown;
}

/** The adapter's limits and flags, and each queue's own. */
export function limitsCheck(watch: Watch): Check {
  const queues = new WeakMap<Tracked, QueueLimits>();

  function bound(
    { name, object }: Call,
    value: unknown,
    unit: string,
    limitName: string,
    limit: unknown,
  ): void {
    if ((value as number) > (limit as number))
      watch.report(
        "over-limit",
        object,
        `${name} was given ${value}${unit}, but ${limitName} is ${limit}`,
      );
  }

  function missingFeature(name: string): string | null {
    if (name === "NdkResizeCq" && !watch.has(NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED))
      return "the adapter does not set NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED";
    return name === "NdkCreateSrq" && watch.info.MaxSrqDepth === 0 ? "MaxSrqDepth is 0" : null;
  }

  function checkRequest(call: Call, queue: QueueLimits): void {
    const sgl = sglOf(call);
    if (!sgl) return;
    const { info } = watch;
    const flags = initiatorFlags(call);
    const byteCount = sgl.reduce((sum, { Length }) => sum + Length, 0);
    bound(call, byteCount, " bytes", "MaxTransferLength", info.MaxTransferLength);
    if (flags === null)
      bound(call, sgl.length, " SGEs", "the queue's MaxReceiveRequestSge", queue.receiveSge);
    else if (call.name === "NdkRead")
      bound(call, sgl.length, " SGEs", "MaxReadRequestSge", info.MaxReadRequestSge);
    else if (hasBits(flags, NDK_OP_FLAG_INLINE))
      bound(call, byteCount, " inline bytes", "the queue pair's InlineDataSize", queue.inlineSize);
    else
      bound(
        call,
        sgl.length,
        " SGEs",
        "the queue pair's MaxInitiatorRequestSge",
        queue.initiatorSge,
      );
  }

  return {
    before(call) {
      const { name, object, args } = call;
      const missing = missingFeature(name);
      if (missing) {
        watch.report("feature-without-flag", object, `${name} was called, but ${missing}`);
        return;
      }
      for (const [position, limit] of Object.entries(BOUNDED[name] ?? {}))
        bound(call, args[Number(position)], "", limit, watch.info[limit]);
      const queue = queues.get(object);
      if (queue) checkRequest(call, queue);
    },
    ended({ name, args }, _status, made) {
      if (!made) return;
      if (name === "NdkCreateSrq") queues.set(made, { receiveSge: args[2] });
      if (name === "NdkCreateQp")
        queues.set(made, { receiveSge: args[6], initiatorSge: args[7], inlineSize: args[8] });
      if (name === "NdkCreateQpWithSrq")
        queues.set(made, { initiatorSge: args[6], inlineSize: args[7] });
    },
  };
}
