import {
  type NDK_RESULT_EX,
  NdkOperationTypeBind,
  NdkOperationTypeFastRegister,
  NdkOperationTypeInvalidate,
  NdkOperationTypeRead,
  NdkOperationTypeReceive,
  NdkOperationTypeReceiveAndInvalidate,
  NdkOperationTypeSend,
  NdkOperationTypeWrite,
  type NTSTATUS,
  STATUS_SUCCESS,
} from "@ndkpi/types";

export type Operation =
  "receive" | "send" | "read" | "write" | "bind" | "fast-register" | "invalidate";

/** A finished request. */
export interface Completion {
  readonly operation: Operation;
  /** Whether `status` is STATUS_SUCCESS. */
  readonly ok: boolean;
  readonly status: NTSTATUS;
  /** The length of a received message; 0 for any other request. */
  readonly byteLength: number;
  /** What the request was posted with. */
  readonly context: unknown;
  /** What its queue pair was created with. */
  readonly qpContext: unknown;
  /** The token that the sender of a received message revoked, or null. */
  readonly invalidatedToken: number | null;
}

const OPERATIONS = new Map<number, Operation>([
  [NdkOperationTypeReceive, "receive"],
  [NdkOperationTypeReceiveAndInvalidate, "receive"],
  [NdkOperationTypeSend, "send"],
  [NdkOperationTypeRead, "read"],
  [NdkOperationTypeWrite, "write"],
  [NdkOperationTypeBind, "bind"],
  [NdkOperationTypeFastRegister, "fast-register"],
  [NdkOperationTypeInvalidate, "invalidate"],
]);

/** Copies the first `count` results, which the next poll overwrites. */
export function toCompletions(results: readonly NDK_RESULT_EX[], count: number): Completion[] {
  return results.slice(0, count).map((result) => ({
    operation: OPERATIONS.get(result.Type) as Operation,
    ok: result.Status === STATUS_SUCCESS,
    status: result.Status,
    byteLength: OPERATIONS.get(result.Type) === "receive" ? result.BytesTransferred : 0,
    context: result.RequestContext,
    qpContext: result.QPContext,
    invalidatedToken:
      result.Type === NdkOperationTypeReceiveAndInvalidate
        ? result.TypeSpecificCompletionOutput
        : null,
  }));
}

export function blankResult(): NDK_RESULT_EX {
  return {
    Status: STATUS_SUCCESS,
    BytesTransferred: 0,
    QPContext: undefined,
    RequestContext: undefined,
    Type: NdkOperationTypeReceive,
    ProviderErrorCode: 0,
    TypeSpecificCompletionOutput: 0,
  };
}
