import { type Out, STATUS_PENDING } from "@ndkpi/types";
import type { Call, Check, Watch } from "../rules/check.ts";

/** Notices a read of a creation's out parameter, which a provider leaves alone once the call pends. */
export function creationCheck({ report }: Watch): Check {
  const ended = new WeakSet<Call>();
  const disarmers = new WeakMap<Call, () => void>();
  return {
    after(call, returned) {
      if (!call.name.startsWith("NdkCreate") || returned !== STATUS_PENDING) return;
      const out = call.args.at(-1) as Out<unknown>;
      const before = out.value;
      if (ended.has(call) && before !== undefined) return;
      const settle = (value: unknown): void =>
        void Reflect.defineProperty(out, "value", {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      const get = (): unknown => {
        report(
          "creation-assumed-inline",
          call.object,
          `${call.name} returned STATUS_PENDING, but its out parameter was read as if the object were there`,
        );
        return before;
      };
      Reflect.defineProperty(out, "value", { get, set: settle, configurable: true });
      disarmers.set(
        call,
        () => Object.getOwnPropertyDescriptor(out, "value")?.get === get && settle(before),
      );
    },
    ended(call) {
      ended.add(call);
      disarmers.get(call)?.();
    },
  };
}
