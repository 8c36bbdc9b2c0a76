import {
  type NDK_OBJECT,
  type NdkHost,
  type NTSTATUS,
  STATUS_CONNECTION_INVALID,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
  statusName,
} from "@ndkpi/types";
import type { z } from "zod";

/** Any failure of this API. `status` is what the provider returned, or would have. */
export class NdkError extends Error {
  override readonly name = "NdkError";
  readonly status: NTSTATUS;

  /** What a peer sent with its refusal to connect. */
  readonly privateData: Uint8Array | undefined;

  constructor(status: NTSTATUS, message: string, privateData?: Uint8Array) {
    super(`${message} (${statusName(status)})`);
    this.status = status;
    this.privateData = privateData;
  }
}

export function expectSuccess(status: NTSTATUS, call: string): void {
  if (status !== STATUS_SUCCESS) throw new NdkError(status, `${call} failed`);
}

const POSTING_HINTS = new Map<NTSTATUS, string>([
  [STATUS_CONNECTION_INVALID, ": the queue pair is not connected"],
  [STATUS_INSUFFICIENT_RESOURCES, ": the queue may be full"],
  [
    STATUS_INVALID_PARAMETER,
    ": check the number of buffers, the size of inline data, and the protection domain",
  ],
]);

export function refusedPost(
  status: NTSTATUS,
  call: string,
  host: NdkHost,
  queue: NDK_OBJECT,
): NdkError {
  return explained(
    new NdkError(status, `${call} failed${POSTING_HINTS.get(status) ?? ""}`),
    host,
    queue,
  );
}

/** Adds what the host knows of the cause, which NDKPI's statuses cannot carry. */
export function explained(error: NdkError, host: NdkHost, object: NDK_OBJECT): NdkError {
  const cause = host.causeOf?.(object);
  if (!cause) return error;
  // The stack starts with the message, and is what Node prints.
  const message = `${error.message}. Cause: ${cause}`;
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}

export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  call: string,
): z.output<Schema> {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  const faults = error.issues.map(({ path, message }) => [call, ...path, message].join(": "));
  throw new NdkError(STATUS_INVALID_PARAMETER, faults.join("; "));
}
