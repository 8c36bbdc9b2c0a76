import {
  type MDL,
  type NDK_ADAPTER,
  type NDK_ADAPTER_INFO,
  type NDK_OBJECT,
  type NdkHost,
  NdkObjectTypeListener,
  type Out,
  PASSIVE_LEVEL,
  SIZEOF_NDK_ADAPTER_INFO,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { callbackPositions } from "./callback-positions.ts";
import { describeCall } from "./describe-call.ts";
import type { EventLog } from "./event-log.ts";
import {
  type Call,
  type CallSite,
  type Check,
  type Entry,
  hasBits,
  isClose,
  type Tracked,
  type Watch,
} from "./rules/check.ts";

/** By ObjectType. */
export const KINDS = [
  "object",
  "adapter",
  "QP",
  "CQ",
  "MR",
  "MW",
  "PD",
  "shared endpoint",
  "connector",
  "listener",
  "SRQ",
];

/** Hooks one host's dispatch tables and callbacks, and tells the checks what passes through them. */
export class HostWatch implements Watch {
  readonly host: NdkHost;
  readonly report: Watch["report"];
  readonly withdraw: Watch["withdraw"];
  readonly calls = { latest: 0, settled: Infinity };
  info = {} as NDK_ADAPTER_INFO;
  readonly name: string;
  readonly #log: EventLog;
  readonly #locate: () => CallSite | undefined;
  readonly #checks: readonly Check[];
  readonly #objects = new WeakMap<object, Tracked>();
  readonly #madeByKind = new Map<string, number>();
  readonly #latestArm = new WeakMap<Tracked, number>();
  readonly #inCallback = new Set<Tracked>();
  #completionsRunning = 0;

  constructor(
    host: NdkHost,
    name: string,
    log: EventLog,
    { report, withdraw }: Pick<Watch, "report" | "withdraw">,
    locate: () => CallSite | undefined,
    createChecks: (watch: Watch) => Check[],
  ) {
    this.host = host;
    this.report = report;
    this.withdraw = withdraw;
    this.name = name;
    this.#log = log;
    this.#locate = locate;
    this.#checks = createChecks(this);
  }

  /** What replaces these members of the host. */
  get hooks(): Partial<NdkHost> {
    const { host } = this;
    const later = (work: () => void): (() => void) => this.#following(this.calls.latest, work);
    return {
      openAdapter: (out) => this.#openAdapter(out),
      closeAdapter: (adapter) => this.#closeAdapter(adapter),
      defer: (work, ...rest) => host.defer(later(work), ...rest),
      after: (delayNs, work) => host.after(delayNs, later(work)),
      resume: host.resume && ((work, ...rest) => host.resume?.(later(work), ...rest)),
      queueWork: host.queueWork && ((work, ...rest) => host.queueWork?.(later(work), ...rest)),
      spin: host.spin && ((cq, limitNs, work) => host.spin?.(cq, limitNs, later(work))),
    };
  }

  get isInCallback(): boolean {
    return this.#inCallback.size + this.#completionsRunning > 0;
  }

  has(adapterFlag: number): boolean {
    return hasBits(this.info.AdapterFlags, adapterFlag);
  }

  readonly tracked = (ndk: unknown): Tracked | undefined => this.#objects.get(ndk as object);

  onFreeing(mdl: MDL): void {
    for (const check of this.#checks) check.freeing?.(mdl);
  }

  finish(hung: boolean): void {
    for (const check of this.#checks) check.finish?.(hung);
  }

  #openAdapter(out: Out<NDK_ADAPTER>): number {
    if (this.host.currentIrql > PASSIVE_LEVEL)
      this.report(
        "irql-too-high",
        { label: this.name },
        "openAdapter was called above PASSIVE_LEVEL",
      );
    const status = this.host.openAdapter(out);
    if (status !== STATUS_SUCCESS || !out.value) return status;
    const info: Out<NDK_ADAPTER_INFO> = {};
    out.value.Dispatch.NdkQueryAdapterInfo(out.value, info, { value: SIZEOF_NDK_ADAPTER_INFO });
    this.info = info.value ?? this.info;
    this.#hook(out.value, this.#locate());
    return status;
  }

  async #closeAdapter(adapter: NDK_ADAPTER): Promise<void> {
    const object = this.tracked(adapter);
    if (object) {
      for (const check of this.#checks) check.before?.({ name: "closeAdapter", object, args: [] });
      object.state = "closing";
    }
    await this.host.closeAdapter(adapter);
    if (object) object.state = "closed";
  }

  #hook(ndk: NDK_OBJECT, site: CallSite | undefined): Tracked {
    const kind = KINDS[ndk.Header.ObjectType] ?? "object";
    const number = (this.#madeByKind.get(kind) ?? 0) + 1;
    this.#madeByKind.set(kind, number);
    const entries = (ndk as NDK_OBJECT & { Dispatch: Record<string, Entry> }).Dispatch;
    const object: Tracked = {
      label: `${this.name} ${kind} ${number}`,
      site,
      ndk,
      entries,
      state: "open",
    };
    this.#objects.set(ndk, object);

    const hooked = Object.keys(entries)
      .filter((name) => typeof entries[name] === "function")
      .map((name) => [
        name,
        (...args: unknown[]) =>
          this.#call(
            { name, object: this.tracked(args[0]) ?? object, args, site: this.#locate() },
            entries,
          ),
      ]);
    if (!Reflect.defineProperty(ndk, "Dispatch", { value: Object.fromEntries(hooked) })) {
      throw new TypeError(
        `The verifier replaces each object's Dispatch, so ${object.label} must not be frozen.`,
      );
    }
    for (const check of this.#checks) check.opened?.(object);
    return object;
  }

  #call(call: Call, entries: Tracked["entries"]): unknown {
    const { name, object, args } = call;
    const outcome: { returned?: unknown } = {};
    this.#log.add(this.host.nowNs, describeCall(call, outcome));
    this.calls.latest++;
    if (name === "NdkArmCq") this.#latestArm.set(object, this.calls.latest);
    for (const check of this.#checks) check.before?.(call);

    const onReturn = this.#hookCallbacks(call);
    if (isClose(name) && object.state === "open") object.state = "closing";
    outcome.returned = (entries[name] as Entry)(...args);
    onReturn?.(outcome.returned as number);
    for (const check of this.#checks) check.after?.(call, outcome.returned);
    return outcome.returned;
  }

  /** Wraps the call's callbacks. Returns what must be told of its return, if it may pend. */
  #hookCallbacks(call: Call): ((status: number) => void) | null {
    const { name, object, args } = call;
    const positions = callbackPositions(name);
    if (!positions) return null;
    const creates = name.startsWith("NdkCreate");
    let eventOwner = object;
    let hasEnded = false;

    const end = (status: number, ndk: unknown): void => {
      if (hasEnded) {
        this.report(
          "call-completed-twice",
          object,
          `${name} ended both inline and through its callback, or through it twice`,
        );
        return;
      }
      hasEnded = true;
      const made =
        creates && status === STATUS_SUCCESS && ndk
          ? this.#hook(ndk as NDK_OBJECT, call.site)
          : undefined;
      eventOwner = made ?? object;
      if (isClose(name) && status === STATUS_SUCCESS) object.state = "closed";
      for (const check of this.#checks) check.ended?.(call, status, made);
    };

    const completion = args[positions.completion] as Entry;
    args[positions.completion] = (...given: unknown[]): void => {
      this.#log.add(this.host.nowNs, () => `${object.label}: ${name} completes`);
      this.#checkNotClosed(object, `${name}'s completion`);
      end((given[1] as number | undefined) ?? STATUS_SUCCESS, given[2]);
      this.#completionsRunning++;
      try {
        completion(...given);
      } finally {
        this.#completionsRunning--;
      }
    };
    const event = positions.event && (args[positions.event] as Entry | null);
    if (event)
      args[positions.event as number] = (...given: unknown[]): void =>
        this.#onEvent(eventOwner, event, given);

    return (status) => {
      if (status !== STATUS_PENDING)
        end(status, creates ? (args.at(-1) as Out<unknown>).value : undefined);
    };
  }

  #onEvent(object: Tracked, callback: Entry, args: unknown[]): void {
    this.#log.add(this.host.nowNs, () => `${object.label}: callback`);
    this.#checkNotClosed(object, "An event callback");
    if (object.ndk.Header.ObjectType === NdkObjectTypeListener)
      this.#hook(args[1] as NDK_OBJECT, object.site);
    for (const check of this.#checks) check.event?.(object, args);
    if (this.#inCallback.has(object) && this.#latestArm.has(object)) {
      this.report(
        "overlapping-callbacks",
        object,
        "A notification began while the one before was still running",
      );
    }
    this.#inCallback.add(object);
    try {
      this.#following(this.#latestArm.get(object) ?? Infinity, () => callback(...args))();
    } finally {
      this.#inCallback.delete(object);
    }
  }

  #checkNotClosed(object: Tracked, what: string): void {
    if (object.state === "closed")
      this.report("callback-after-close", object, `${what} came after the close had completed`);
  }

  /** Makes `work` run as code that cannot begin before call number `settled` has returned. */
  #following(settled: number, work: () => void): () => void {
    return () => {
      const outer = this.calls.settled;
      this.calls.settled = settled;
      try {
        work();
      } finally {
        this.calls.settled = outer;
      }
    };
  }
}
