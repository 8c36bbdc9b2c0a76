import {
  type MDL,
  NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
  NDK_OP_FLAG_ALLOW_REMOTE_WRITE,
  type NDK_SGE,
} from "@ndkpi/types";
import type { Call, Tracked, Watch } from "./check.ts";

/** Finds the bytes that SGEs name, in ordinary registrations. */
export class Registrations {
  readonly #watch: Watch;
  readonly #mdls = new WeakMap<Tracked, MDL>();
  readonly #byToken = new Map<unknown, Tracked>();

  constructor(watch: Watch) {
    this.#watch = watch;
  }

  note({ name, object, args }: Call, returned: unknown): void {
    if (name === "NdkGetLocalTokenFromMr") this.#byToken.set(returned, object);
    // A peer may change memory that it can write, so that is left unwatched.
    if (name === "NdkRegisterMr") {
      if (has(args[3], NDK_MR_FLAG_ALLOW_REMOTE_WRITE)) this.#mdls.delete(object);
      else this.#mdls.set(object, args[1] as MDL);
    }
    const region =
      name === "NdkBind" &&
      has(args[6], NDK_OP_FLAG_ALLOW_REMOTE_WRITE) &&
      this.#watch.tracked(args[2]);
    if (region) this.#mdls.delete(region);
  }

  /** For a call whose third and fourth arguments are an SGE list and its length. */
  viewsOf({ args }: Call): Uint8Array[] {
    return ((args[2] ?? []) as NDK_SGE[])
      .slice(0, args[3] as number)
      .flatMap(({ VirtualAddress, Length, MemoryRegionToken }) => {
        const region = this.#byToken.get(MemoryRegionToken);
        const mdl = region && this.#mdls.get(region);
        if (!mdl || VirtualAddress === undefined || VirtualAddress < mdl.VirtualAddress) return [];
        const offset = Number(VirtualAddress - mdl.VirtualAddress);
        return [mdl.Bytes.subarray(offset, offset + Length)];
      });
  }
}

function has(flags: unknown, wanted: number): boolean {
  return ((flags as number) & wanted) === wanted;
}

/** Outgoing bytes as they were when they were posted. */
export class Snapshot {
  #parts: { view: Uint8Array; copy: Uint8Array }[];

  constructor(views: readonly Uint8Array[]) {
    this.#parts = views.map((view) => ({ view, copy: Uint8Array.from(view) }));
  }

  /** The adapter itself may change what a receive or a read names. */
  excuse(incoming: readonly Uint8Array[]): void {
    this.#parts = this.#parts.filter(({ view }) => !incoming.some((other) => overlap(view, other)));
  }

  get changed(): boolean {
    return this.#parts.some(({ view, copy }) => Buffer.compare(view, copy) !== 0);
  }
}

function overlap(a: Uint8Array, b: Uint8Array): boolean {
  return (
    a.buffer === b.buffer &&
    a.byteOffset < b.byteOffset + b.length &&
    b.byteOffset < a.byteOffset + a.length
  );
}
