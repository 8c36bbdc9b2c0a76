import {
  type NDK_FN_CLOSE_OBJECT,
  type NDK_FN_CREATE_COMPLETION,
  type NDK_FN_REQUEST_COMPLETION,
  type NDK_OBJECT,
  type NTSTATUS,
  type Out,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { expectSuccess } from "./ndk-error.ts";

/** The status of a call, whether it ends inline or through its completion routine. */
export function statusOf(
  start: (done: NDK_FN_REQUEST_COMPLETION, context: null) => NTSTATUS,
): Promise<NTSTATUS> {
  return new Promise((resolve) => {
    const status = start((_, finalStatus) => resolve(finalStatus), null);
    if (status !== STATUS_PENDING) resolve(status);
  });
}

/** As `statusOf`, but a failure rejects. */
export async function succeeded(
  call: string,
  start: Parameters<typeof statusOf>[0],
): Promise<void> {
  expectSuccess(await statusOf(start), call);
}

export async function created<T extends NDK_OBJECT>(
  call: string,
  start: (done: NDK_FN_CREATE_COMPLETION<T>, context: null, out: Out<T>) => NTSTATUS,
): Promise<T> {
  const out: Out<T> = {};
  await succeeded(call, (done) => {
    const onCreated: NDK_FN_CREATE_COMPLETION<T> = (context, status, object) => {
      if (object) out.value = object;
      done(context, status);
    };
    return start(onCreated, null, out);
  });
  return out.value as T;
}

export function closed(object: NDK_OBJECT, close: NDK_FN_CLOSE_OBJECT): Promise<void> {
  return succeeded("Closing", (done) =>
    close(object, (context) => done(context, STATUS_SUCCESS), null),
  );
}
