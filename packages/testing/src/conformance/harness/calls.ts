import * as ndk from "@ndkpi/types";
import { messageOf } from "../fixture/message-of.ts";
import { assertSuccess } from "./statuses.ts";

export type StartRequest = (
  routine: ndk.NDK_FN_REQUEST_COMPLETION,
  context: unknown,
) => ndk.NTSTATUS;
export type StartCreation<T extends ndk.NDK_OBJECT> = (
  routine: ndk.NDK_FN_CREATE_COMPLETION<T>,
  context: unknown,
  out: ndk.Out<T>,
) => ndk.NTSTATUS;

export interface Creation<T> {
  readonly status: ndk.NTSTATUS;
  readonly object: T | null;
}

/** Hides whether a call ends inline or pends, and notes any that ends wrongly. */
export class Calls {
  /** Noted rather than thrown, because a callback has nobody to throw to. */
  readonly violations: string[] = [];

  /** For a promise that a case awaits late or never: its rejection must not end the process. */
  attend<T>(promise: Promise<T>): Promise<T> {
    promise.catch((error: unknown) => this.violations.push(messageOf(error)));
    return promise;
  }

  /** `onEnd` runs in the callback itself, before any promise can. */
  request(start: StartRequest, onEnd?: (status: ndk.NTSTATUS) => void): Promise<ndk.NTSTATUS> {
    const ending = new Promise<ndk.NTSTATUS>((resolve) => {
      const context = {};
      let ended = false;
      const end = (given: unknown, status: ndk.NTSTATUS): void => {
        if (ended) this.violations.push("A call ended twice.");
        if (given !== context) this.violations.push("A completion routine got the wrong context.");
        ended = true;
        onEnd?.(status);
        resolve(status);
      };
      const status = start(end, context);
      if (status !== ndk.STATUS_PENDING) end(context, status);
    });
    return this.attend(ending);
  }

  /** Runs `step` the moment that the call has succeeded, and gives its result. */
  async onSuccess<T>(start: StartRequest, step: () => T): Promise<T> {
    const stepped: ndk.Out<Promise<T>> = {};
    const status = await this.request(start, (final) => {
      // A promise keeps what `step` throws away from the provider.
      if (final === ndk.STATUS_SUCCESS) stepped.value = this.attend((async () => step())());
    });
    assertSuccess(status);
    return stepped.value as Promise<T>;
  }

  async create<T extends ndk.NDK_OBJECT>(start: StartCreation<T>): Promise<Creation<T>> {
    const out: ndk.Out<T> = {};
    const delivered: ndk.Out<T | null> = {};
    const status = await this.request((routine, context) =>
      start(
        (given, final, object) => {
          if (out.value) this.violations.push("A pending creation wrote its out parameter.");
          delivered.value = object;
          routine(given, final);
        },
        context,
        out,
      ),
    );
    return {
      status,
      object: status === ndk.STATUS_SUCCESS ? (delivered.value ?? out.value ?? null) : null,
    };
  }
}
