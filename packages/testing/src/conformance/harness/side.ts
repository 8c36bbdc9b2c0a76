import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import { Calls, type Creation, type StartCreation, type StartRequest } from "./calls.ts";
import { type Closable, closeEntryOf, closesBeforeMemory } from "./closing.ts";
import { assertSuccess } from "./statuses.ts";
import type { Waiting } from "./waiting.ts";

/** One host's open adapter. It remembers what a case opens, and closes what the case leaves. */
export class Side {
  readonly host: ndk.NdkHost;
  readonly waiting: Waiting;
  readonly adapter: ndk.NDK_ADAPTER;
  readonly info: ndk.NDK_ADAPTER_INFO;
  readonly calls: Calls = new Calls();
  /** In the order in which their closes ended. */
  readonly closed: Closable[] = [];
  readonly #objects: Closable[] = [];
  readonly #closes = new Map<Closable, Promise<ndk.NTSTATUS>>();
  readonly #releases: (() => unknown)[] = [];
  readonly #mdls: ndk.MDL[] = [];
  #pd: Promise<ndk.NDK_PD> | null = null;
  #closingAll: Promise<void> | null = null;

  constructor(host: ndk.NdkHost, waiting: Waiting) {
    const adapter: ndk.Out<ndk.NDK_ADAPTER> = {};
    const info: ndk.Out<ndk.NDK_ADAPTER_INFO> = {};
    assertSuccess(host.openAdapter(adapter));
    assert.ok(adapter.value);
    assertSuccess(
      adapter.value.Dispatch.NdkQueryAdapterInfo(adapter.value, info, {
        value: ndk.SIZEOF_NDK_ADAPTER_INFO,
      }),
    );
    assert.ok(info.value);
    this.host = host;
    this.waiting = waiting;
    this.adapter = adapter.value;
    this.info = info.value;
  }

  /** The protection domain of whatever names no other. */
  pd(): Promise<ndk.NDK_PD> {
    this.#pd ??= this.newPd();
    return this.#pd;
  }

  newPd(): Promise<ndk.NDK_PD> {
    return this.create<ndk.NDK_PD>((...done) =>
      this.adapter.Dispatch.NdkCreatePd(this.adapter, ...done),
    );
  }

  has(adapterFlag: number): boolean {
    return (this.info.AdapterFlags & adapterFlag) !== 0;
  }

  request(start: StartRequest): Promise<ndk.NTSTATUS> {
    return this.calls.request(start);
  }

  async tryCreate<T extends Closable>(start: StartCreation<T>): Promise<Creation<T>> {
    const creation = await this.calls.create(start);
    if (creation.object) this.adopt(creation.object);
    return creation;
  }

  async create<T extends Closable>(start: StartCreation<T>): Promise<T> {
    const { status, object } = await this.tryCreate(start);
    assertSuccess(status);
    assert.ok(object, "A creation succeeded without an object.");
    return object;
  }

  adopt(object: Closable): void {
    this.#objects.push(object);
  }

  pin(bytes: Uint8Array): ndk.MDL {
    const mdl = this.host.allocateMdl(bytes);
    this.#mdls.push(mdl);
    return mdl;
  }

  /** Runs `release` at the end, when no request or window can be using memory. */
  releaseAtEnd(release: () => unknown): void {
    this.#releases.push(release);
  }

  /** Starts the close unless it has been started, and settles when it has ended. */
  close(object: Closable): Promise<ndk.NTSTATUS> {
    const close =
      this.#closes.get(object) ??
      this.calls.request(
        (routine, context) =>
          closeEntryOf(object)(object, (given) => routine(given, ndk.STATUS_SUCCESS), context),
        () => this.closed.push(object),
      );
    this.#closes.set(object, close);
    return close;
  }

  isClosing(object: Closable): boolean {
    return this.#closes.has(object);
  }

  /** Every event callback reports here. */
  onEvent(object: Closable | null, contextIsRight: boolean): void {
    if (!contextIsRight) this.calls.violations.push("An event callback got the wrong context.");
    if (object && this.closed.includes(object))
      this.calls.violations.push("A callback came after its object's close.");
  }

  /** Closes the adapter and all that it has, unless that has been started. */
  closeAll(): Promise<void> {
    this.#closingAll ??= this.#closeAll();
    return this.#closingAll;
  }

  async #closeAll(): Promise<void> {
    const closeEach = (objects: Closable[]): Promise<ndk.NTSTATUS[]> =>
      Promise.all(objects.toReversed().map((object) => this.close(object)));
    await closeEach(this.#objects.filter(closesBeforeMemory));
    for (const release of this.#releases.splice(0)) await release();
    (await closeEach(this.#objects)).forEach(assertSuccess);
    await this.host.closeAdapter(this.adapter);
    for (const mdl of this.#mdls) this.host.freeMdl(mdl);
  }
}
