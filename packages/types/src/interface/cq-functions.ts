import type { NTSTATUS } from "../windows/kernel-types.ts";
import type { NDK_FN_REQUEST_COMPLETION } from "./callbacks.ts";
import type { NDK_CQ } from "./objects.ts";
import type { NDK_RESULT, NDK_RESULT_EX } from "./structures.ts";

/** Asks for one callback when a completion of this type is placed. */
export type NDK_FN_ARM_CQ = (pNdkCq: NDK_CQ, Type: number) => void;

/** Bounds how long (µs), and for how many completions, a CQ's interrupt may be deferred. */
export type NDK_FN_CONTROL_CQ_INTERRUPT_MODERATION = (
  pNdkCq: NDK_CQ,
  ModerationInterval: number,
  ModerationCount: number,
) => NTSTATUS;

/** Moves up to `nResults` completions into `Results`, and returns how many. */
export type NDK_FN_GET_CQ_RESULTS = (
  pNdkCq: NDK_CQ,
  Results: NDK_RESULT[],
  nResults: number,
) => number;

/** As NdkGetCqResults, with each completion's type and invalidated token. */
export type NDK_FN_GET_CQ_RESULTS_EX = (
  pNdkCq: NDK_CQ,
  Results: NDK_RESULT_EX[],
  nResults: number,
) => number;

/** Changes how many completions a CQ can hold. */
export type NDK_FN_RESIZE_CQ = (
  pNdkCq: NDK_CQ,
  CqDepth: number,
  RequestCompletion: NDK_FN_REQUEST_COMPLETION,
  RequestContext: unknown,
) => NTSTATUS;
