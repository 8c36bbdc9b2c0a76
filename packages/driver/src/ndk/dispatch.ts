import type { FallibleCall } from "@ndkpi/provider";
import { FALLIBLE_CALLS } from "@ndkpi/provider/internal";
import { type NDK_OBJECT, STATUS_PENDING, STATUS_SUCCESS } from "@ndkpi/types";
import type { Steps } from "../machine/processor.ts";
import { CONVERSIONS } from "./arguments.ts";
import type { Callback } from "./callbacks.ts";
import type { Entry } from "./entry.ts";
import { ENTRIES } from "./interface.generated.ts";
import type { Site } from "./objects.ts";
import { type Bridge, ProviderCall } from "./provider-call.ts";

type Dispatching = NDK_OBJECT & {
  Dispatch: Record<string, (...args: unknown[]) => number | undefined>;
};

const FALLIBLE = new Set<string>(FALLIBLE_CALLS);

/** Carries the driver's calls through a dispatch table to the provider. */
export class Dispatch {
  /** The call that the provider is in. */
  site: Site | undefined;
  callCount = 0;
  readonly #bridge: Bridge;

  constructor(bridge: Bridge) {
    this.#bridge = bridge;
  }

  /** `words` is the address of the arguments of entry number `index`. */
  call(index: number, words: number): number | Steps<number> {
    const { kernel, callbacks } = this.#bridge;
    const { machine, memory, scheduler, shortages } = kernel;
    const entry = ENTRIES[index] ?? kernel.misuse("is not for a driver to call");
    const site = { trace: machine.trace, hasReturned: false };
    const call = new ProviderCall(
      this.#bridge,
      entry,
      memory.check(words, 8 * entry.parameters.length, "read"),
      site,
    );
    for (const { kind, isOptional } of entry.parameters) {
      const position = call.args.length;
      call.args.push(
        isOptional && call.pointerAt(position) === 0
          ? null
          : CONVERSIONS[kind](call, position, memory),
      );
    }
    if (FALLIBLE.has(entry.name) && shortages.strikes(() => entry.name, site.trace))
      call.object.network.simulated.failNext(entry.name as FallibleCall);

    const returned = this.#enter(call);
    const inline = callbacks.takeInline();
    // Once a call pends, its completion may rightly come before it has returned.
    site.hasReturned = call.hasPended;
    if (!call.hasPended) call.end(returned);
    if (inline) return this.#completeInline(inline);
    const answer =
      isPoll(entry) && returned === 0
        ? scheduler.afterPoll(returned)
        : scheduler.maySwitch(returned);
    if (isPoll(entry) && returned > 0) scheduler.progress();
    if (typeof answer === "object") return returning(site, answer);
    site.hasReturned = true;
    return answer;
  }

  #enter(call: ProviderCall): number {
    const { entry, object, args } = call;
    const completion = entry.parameters.findIndex(({ kind }) => kind === "completion");
    const ownCompletion = args[completion];
    this.site = call.site;
    this.callCount++;
    const returned = this.#invoke(call, (object.ndk as Dispatching).Dispatch[entry.name]);
    this.site = undefined;
    call.hasPended = completion > 0 && returned === STATUS_PENDING;
    object.isClosing ||= call.isClose;
    if (
      !call.isClose ||
      returned !== STATUS_SUCCESS ||
      this.#bridge.callbacks.unfinished.length === 0
    )
      return returned;
    call.hasPended = true;
    (ownCompletion as (context: unknown) => void)(args[completion + 1]);
    return STATUS_PENDING;
  }

  #invoke({ args }: ProviderCall, method: Dispatching["Dispatch"][string] | undefined): number {
    try {
      return method?.(...args) ?? 0;
    } catch (error) {
      // The provider throws for a call that has no status to fail with.
      if (!(error instanceof RangeError)) throw error;
      return this.#bridge.kernel.machine.fail("invalid-argument", error.message);
    }
  }

  *#completeInline(completion: Callback): Steps<number> {
    yield* this.#bridge.callbacks.run(completion);
    const answer = this.#bridge.kernel.scheduler.maySwitch(STATUS_PENDING);
    return typeof answer === "object" ? yield* answer : answer;
  }
}

const isPoll = ({ name }: Entry): boolean => name.startsWith("NdkGetCqResults");

function* returning(site: Site, steps: Steps<number>): Steps<number> {
  const answer = yield* steps;
  site.hasReturned = true;
  return answer;
}
