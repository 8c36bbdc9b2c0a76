import * as ndk from "@ndkpi/types";
import { alteredProvider } from "../simulated-fixture.ts";
import {
  advertising,
  flagged,
  LATE_NS,
  misreadingArgument,
  notesOn,
  returning,
  toSuccess,
  without,
} from "./kit.ts";

const { STATUS_SUCCESS } = ndk;

export const REQUESTS = [
  [
    "completes a silent request",
    flagged("NdkRead", (flags) => flags & ~ndk.NDK_OP_FLAG_SILENT_SUCCESS),
    "a silent request completes only if it fails",
    /request-completed-wrongly/,
  ],
  [
    "ignores a read fence",
    alteredProvider(
      {
        NdkSend: ({ real }, ...args) =>
          real(...args.with(-1, args.at(-1) & ~ndk.NDK_OP_FLAG_READ_FENCE)),
      },
      "mlx5",
    ),
    "a fenced send carries what the read before it fetched",
    /deep-equal/,
  ],

  [
    "ignores a write's fence",
    flagged("NdkWrite", without(ndk.NDK_OP_FLAG_READ_FENCE), "mlx5"),
    "a fenced write carries what the read before it fetched",
    /in vain for the written bytes/,
  ],
  [
    "gathers in the opposite order",
    misreadingArgument("NdkSend", 2, (sgl) => sgl.toReversed()),
    "a message is gathered and scattered in SGE order",
    /deep-equal/,
  ],
  [
    "reads inline data after the call",
    alteredProvider({
      NdkSend({ real, host }, ...args) {
        host.defer(() => real(...args));
        return STATUS_SUCCESS;
      },
    }),
    "inline data is copied during the call, whatever its tokens and SGE count",
    /deep-equal/,
  ],
  [
    "writes one byte too low",
    misreadingArgument("NdkWrite", 4, (address) => address - 1n),
    "a write lands at its offset, with no completion at the peer",
    /in vain for the written bytes/,
  ],
  [
    "takes a send without a connection",
    returning("NdkSend", toSuccess),
    "a queue pair that is not connected takes receives only",
    /Expected STATUS_CONNECTION_INVALID/,
  ],
  [
    "flushes as it accepts",
    alteredProvider({
      NdkAccept({ real }, connector, qp, ...rest) {
        qp.Dispatch.NdkFlush(qp);
        return real(connector, qp, ...rest);
      },
    }),
    "a receive posted before the connection takes the first message",
    /not STATUS_CANCELLED/,
  ],
  [
    "defers every send",
    flagged("NdkSend", (flags) => flags | ndk.NDK_OP_FLAG_DEFER),
    [
      "a deferred chain completes once it is ended",
      "every kind of initiator request can be deferred",
    ],
    /in vain for 1 completions/,
  ],
  [
    "leaves a chain waiting when a call fails",
    alteredProvider({
      NdkFastRegister: ({ real }, ...args) =>
        args.at(-1) & ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ
          ? ndk.STATUS_ACCESS_VIOLATION
          : real(...args),
    }),
    "a call that fails ends a deferred chain, and has no completion",
    /in vain for 1 completions/,
  ],
  [
    "completes a silent invalidation",
    flagged("NdkInvalidate", without(ndk.NDK_OP_FLAG_SILENT_SUCCESS)),
    "every kind of initiator request can be silent",
    /Silent request 6 completed/,
  ],
  [
    "ignores a receive's last SGE",
    misreadingArgument("NdkReceive", 3, (count) => Math.min(count, 15)),
    "a send and a receive take as many SGEs as the adapter states",
    /not STATUS_BUFFER_OVERFLOW/,
  ],
  [
    "states more SGEs for a read than it takes",
    advertising(() => ({ MaxReadRequestSge: 2 }), "iwarp"),
    "a read takes MaxReadRequestSge SGEs",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "states a longer transfer than it takes",
    advertising(() => ({ MaxTransferLength: 32_768 }), {
      name: "short",
      maxTransferLength: 32_767,
    }),
    "a send, a read and a write carry up to MaxTransferLength",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "has a byte less of inline data than was asked for",
    misreadingArgument("NdkCreateQp", 8, (size) => size - 1),
    "a send and a write carry MaxInlineDataSize inline",
    /not STATUS_INVALID_PARAMETER/,
  ],
  [
    "has one slot less than was asked for",
    misreadingArgument("NdkCreateQp", 5, (depth) => depth - 1),
    [
      "a queue holds its depth again once its completions are polled",
      "as many reads as the read limit can be posted at once",
    ],
    /not STATUS_INSUFFICIENT_RESOURCES/,
  ],
  [
    "never frees the slot of a silent request",
    alteredProvider({
      NdkWrite({ real }, qp, ...rest) {
        const held = notesOn(qp).held ?? 0;
        if (rest.at(-1) & ndk.NDK_OP_FLAG_SILENT_SUCCESS) notesOn(qp).held = held + 1;
        return held < 4 ? real(qp, ...rest) : ndk.STATUS_INSUFFICIENT_RESOURCES;
      },
    }),
    "a silent request's slot is free once a later completion is polled",
    /not STATUS_INSUFFICIENT_RESOURCES/,
  ],
  [
    "writes the last byte first",
    alteredProvider({
      NdkWrite({ real, host }, qp, context, [sge], count, address, token, flags) {
        const last = BigInt(sge.Length - 1);
        const tail = { ...sge, VirtualAddress: sge.VirtualAddress + last, Length: 1 };
        host.after(LATE_NS, () => real(qp, context, [sge], count, address, token, flags));
        return real(qp, null, [tail], 1, address + last, token, ndk.NDK_OP_FLAG_SILENT_SUCCESS);
      },
    }),
    "with the in-order flag, a write's last byte lands last",
    /last byte landed before/,
  ],
  [
    "ignores a shared queue's new threshold",
    misreadingArgument("NdkModifySrq", 2, () => 0),
    [
      "a shared queue notifies once when it falls below its threshold",
      "a threshold that is already crossed notifies",
    ],
    /0 !== 1|in vain for the notification/,
  ],
  [
    "takes a threshold of 0 for 1",
    misreadingArgument("NdkModifySrq", 2, (threshold) => threshold || 1),
    "only a threshold above 0 arms a shared queue again",
    /made 2 notifications in all, not 1/,
  ],
  [
    "ignores a shared queue's first threshold",
    misreadingArgument("NdkCreateSrq", 3, () => 0),
    "the threshold that a shared queue is created with notifies",
    /in vain for the notification/,
  ],
  [
    "shrinks a shared queue at a depth of 0",
    misreadingArgument("NdkModifySrq", 1, (depth) => depth || 2),
    "a new depth of 0 keeps a shared queue's depth",
    /not STATUS_INSUFFICIENT_RESOURCES/,
  ],
  [
    "allows a deeper shared queue than it states",
    advertising(() => ({ MaxSrqDepth: 100 })),
    "a shared queue cannot be deeper than the maximum",
    /Expected STATUS_INVALID_PARAMETER/,
  ],
  [
    "does not check a shared queue's SGEs",
    misreadingArgument("NdkCreateSrq", 2, () => 1),
    "a shared queue can have the maximum depth and SGEs, and no more SGEs",
    /Expected STATUS_INVALID_PARAMETER/,
  ],
  ...["NdkSendAndInvalidate", "NdkRead", "NdkFastRegister", "NdkInvalidate", "NdkBind"].map(
    (name) => [
      `ignores the fence of ${name}`,
      misreadingArgument(
        name,
        name === "NdkSendAndInvalidate" ? -2 : -1,
        without(ndk.NDK_OP_FLAG_READ_FENCE),
        "mlx5",
      ),
      "every kind of initiator request can be fenced",
      new RegExp(`behind a fenced ${name}\\b`),
    ],
  ),
  [
    "writes only the first SGE",
    misreadingArgument("NdkWrite", 3, () => 1),
    "a write is gathered in SGE order",
    /in vain for the written bytes/,
  ],
  [
    "ignores the inline flag of a send that invalidates",
    misreadingArgument("NdkSendAndInvalidate", 4, without(ndk.NDK_OP_FLAG_INLINE)),
    "a send that invalidates can be inline",
    /not STATUS_ACCESS_VIOLATION/,
  ],
  [
    "scatters a shared receive in the opposite order",
    misreadingArgument("NdkSrqReceive", 2, (sgl) => sgl.toReversed()),
    "a shared receive is scattered in SGE order",
    /deep-equal/,
  ],
  [
    "completes every request of a shared queue's queue pair on the receive CQ",
    alteredProvider({
      NdkCreateQpWithSrq: ({ real }, pd, cq, _, ...rest) => real(pd, cq, cq, ...rest),
    }),
    "a queue pair on a shared queue completes its sends on its initiator CQ",
    /in vain for 1 completions/,
  ],
];
