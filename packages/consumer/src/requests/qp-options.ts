import type { NDK_ADAPTER_INFO } from "@ndkpi/types";
import * as z from "zod";
import { CompletionQueue } from "../completions/completion-queue.ts";
import { checked } from "../resources/ndk-error.ts";
import { perAdapter } from "../resources/per-adapter.ts";
import { SharedReceiveQueue } from "./shared-receive-queue.ts";

export interface QpOptions {
  /** Takes all completions, or only the receives' if there is an `initiatorCq`. */
  readonly cq: CompletionQueue;
  /** Takes the completions of everything but receives. */
  readonly initiatorCq?: CompletionQueue;
  /** Where its receives come from, instead of a queue of its own. */
  readonly srq?: SharedReceiveQueue;
  /** The most receives that may be outstanding. Default 16. */
  readonly receiveDepth?: number;
  /** The most other requests that may be outstanding. Default 16. */
  readonly initiatorDepth?: number;
  /**
   * These three default to the adapter's limits. With `maxInlineBytes` left out, `send` and `write`
   * take 256 plain bytes even on an adapter that has less room inline.
   */
  readonly maxReceiveSge?: number;
  readonly maxInitiatorSge?: number;
  readonly maxInlineBytes?: number;
  /** Comes back in every completion, as `qpContext`. */
  readonly context?: unknown;
}

export type CheckedQpOptions = Required<Omit<QpOptions, "srq">> & Pick<QpOptions, "srq">;

const DEFAULT_DEPTH = 16;

const qpSchema = perAdapter((info) => {
  const upTo = (limit: number, preferred: number = limit): z.ZodDefault<z.ZodNumber> =>
    z.int().min(0).max(limit).default(Math.min(limit, preferred));
  const cq = z.custom<CompletionQueue>(
    (value) => value instanceof CompletionQueue && !value.closing,
    "expected an open CQ",
  );
  return z.strictObject({
    cq,
    initiatorCq: cq.optional(),
    srq: z
      .custom<SharedReceiveQueue>(
        (value) => value instanceof SharedReceiveQueue && !value.closing,
        "expected an open SRQ",
      )
      .optional(),
    receiveDepth: upTo(info.MaxReceiveQueueDepth, DEFAULT_DEPTH),
    initiatorDepth: upTo(info.MaxInitiatorQueueDepth, DEFAULT_DEPTH),
    maxReceiveSge: upTo(info.MaxReceiveRequestSge),
    maxInitiatorSge: upTo(info.MaxInitiatorRequestSge),
    maxInlineBytes: upTo(info.MaxInlineDataSize),
    context: z.unknown().optional(),
  });
});

export function checkQpOptions(options: QpOptions, info: NDK_ADAPTER_INFO): CheckedQpOptions {
  const { initiatorCq, context, ...rest } = checked(qpSchema(info), options, "createQp");
  return { ...rest, context, initiatorCq: initiatorCq ?? rest.cq };
}
