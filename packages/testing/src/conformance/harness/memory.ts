import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import { needs } from "./scene.ts";
import type { Side } from "./side.ts";
import { assertSuccess } from "./statuses.ts";

const GUARD_BYTES = 100;
const GUARD = 0xee;
const LEAST_WINDOW_BYTES = 64;

export const ALL_RIGHTS: number =
  ndk.NDK_MR_FLAG_ALLOW_REMOTE_READ |
  ndk.NDK_MR_FLAG_ALLOW_REMOTE_WRITE |
  ndk.NDK_MR_FLAG_RDMA_READ_SINK;

/** What a peer needs to reach memory. */
export interface Remote {
  readonly address: bigint;
  readonly token: number;
}

/** Pinned bytes, at first all zero, between guard bytes that are checked when the case ends. */
export class Memory {
  readonly side: Side;
  readonly bytes: Uint8Array;
  readonly mdl: ndk.MDL;

  constructor(side: Side, length: number) {
    const whole = new Uint8Array(length + 2 * GUARD_BYTES).fill(GUARD);
    this.side = side;
    this.bytes = whole.subarray(GUARD_BYTES, -GUARD_BYTES).fill(0);
    this.mdl = side.pin(this.bytes);
    side.releaseAtEnd(() => {
      const guards = [...whole.subarray(0, GUARD_BYTES), ...whole.subarray(-GUARD_BYTES)];
      if (guards.some((byte) => byte !== GUARD))
        side.calls.violations.push("Memory outside a buffer was written.");
    });
  }

  addressAt(offset: number): bigint {
    return this.mdl.VirtualAddress + BigInt(offset);
  }

  /** Makes no byte zero, with a period that divides no page. */
  fill(): this {
    this.bytes.set(this.bytes.map((_, index) => 1 + (index % 251)));
    return this;
  }

  assertUntouched(): void {
    assert.ok(
      this.bytes.every((byte) => byte === 0),
      "Memory was written without the right.",
    );
  }

  /** A write may complete before its bytes have landed. */
  receives(expected: Uint8Array, offset = 0): Promise<void> {
    return this.side.waiting.until("the written bytes", () =>
      expected.every((byte, index) => this.bytes[offset + index] === byte),
    );
  }
}

export async function createMr(
  side: Side,
  fast: boolean,
  domain?: ndk.NDK_PD,
): Promise<ndk.NDK_MR> {
  const pd = domain ?? (await side.pd());
  return side.create<ndk.NDK_MR>((...done) => pd.Dispatch.NdkCreateMr(pd, fast, ...done));
}

export async function privilegedToken(side: Side): Promise<number> {
  const pd = await side.pd();
  const token: ndk.Out<number> = {};
  pd.Dispatch.NdkGetPrivilegedMemoryRegionToken(pd, token);
  assert.ok(token.value !== undefined);
  return token.value;
}

export function blankLam(): ndk.NDK_LOGICAL_ADDRESS_MAPPING {
  return { AdapterContext: null, AdapterPageCount: 0, AdapterPageArray: [] };
}

/** Pins each part, and links them in this order. */
export function chain(side: Side, first: Uint8Array, second: Uint8Array): ndk.MDL {
  const mdl = side.pin(first);
  mdl.Next = side.pin(second);
  return mdl;
}

/** Skips the case unless the adapter has windows as large as the cases bind. */
export function needsWindows({ info }: Side): void {
  needs(info.MaxWindowSize > 0, "The adapter has no windows.");
  needs(
    info.MaxWindowSize >= LEAST_WINDOW_BYTES,
    `The case needs a MaxWindowSize of ${LEAST_WINDOW_BYTES} or more.`,
  );
}

export async function createMw(side: Side): Promise<ndk.NDK_MW> {
  const pd = await side.pd();
  return side.create<ndk.NDK_MW>((...done) => pd.Dispatch.NdkCreateMw(pd, ...done));
}

/** Memory with an ordinary registration. */
export class Region extends Memory {
  readonly mr: ndk.NDK_MR;
  #registered = false;

  private constructor(side: Side, length: number, mr: ndk.NDK_MR) {
    super(side, length);
    this.mr = mr;
    side.releaseAtEnd(() => this.#registered && !side.isClosing(mr) && this.deregister());
  }

  static async create(
    side: Side,
    length = 64,
    rights: number = ALL_RIGHTS,
    pd?: ndk.NDK_PD,
  ): Promise<Region> {
    const region = new Region(side, length, await createMr(side, false, pd));
    assertSuccess(await region.register(rights));
    return region;
  }

  async register(rights: number, mdl: ndk.MDL = this.mdl): Promise<ndk.NTSTATUS> {
    const status = await this.side.request((...done) =>
      this.mr.Dispatch.NdkRegisterMr(this.mr, mdl, this.bytes.length, rights, ...done),
    );
    this.#registered ||= status === ndk.STATUS_SUCCESS;
    return status;
  }

  async deregister(): Promise<ndk.NTSTATUS> {
    const status = await this.side.request((...done) =>
      this.mr.Dispatch.NdkDeregisterMr(this.mr, ...done),
    );
    this.#registered &&= status !== ndk.STATUS_SUCCESS;
    return status;
  }

  sge(offset = 0, Length: number = this.bytes.length - offset): ndk.NDK_SGE {
    return {
      VirtualAddress: this.addressAt(offset),
      Length,
      MemoryRegionToken: this.mr.Dispatch.NdkGetLocalTokenFromMr(this.mr),
    };
  }

  remote(offset = 0): Remote {
    return {
      address: this.addressAt(offset),
      token: this.mr.Dispatch.NdkGetRemoteTokenFromMr(this.mr),
    };
  }
}

/** Memory with a logical address mapping, and a region that is ready to fast-register it. */
export class Mapping extends Memory {
  readonly mr: ndk.NDK_MR;
  readonly lam: ndk.NDK_LOGICAL_ADDRESS_MAPPING = blankLam();
  readonly firstOffset: ndk.InOut<number> = { value: 0 };

  private constructor(side: Side, length: number, mr: ndk.NDK_MR) {
    super(side, length);
    this.mr = mr;
  }

  static async create(side: Side, length = 64, remoteAccess = true): Promise<Mapping> {
    const { adapter } = side;
    const mapping = new Mapping(side, length, await createMr(side, true));
    const { mr, mdl, lam, firstOffset } = mapping;
    const size = { value: ndk.sizeofLam(Math.ceil(length / ndk.PAGE_SIZE) + 1) };
    assertSuccess(
      await side.request((...done) =>
        adapter.Dispatch.NdkBuildLAM(adapter, mdl, length, ...done, lam, size, firstOffset),
      ),
    );
    side.releaseAtEnd(() => adapter.Dispatch.NdkReleaseLAM(adapter, lam));
    assertSuccess(
      await side.request((...done) =>
        mr.Dispatch.NdkInitializeFastRegisterMr(mr, lam.AdapterPageCount, remoteAccess, ...done),
      ),
    );
    return mapping;
  }

  /** The bytes that lie in the first page, by their logical address. */
  async logicalSge(): Promise<ndk.NDK_SGE> {
    const offset = this.firstOffset.value;
    return {
      LogicalAddress: (this.lam.AdapterPageArray[0] ?? 0n) + BigInt(offset),
      Length: Math.min(this.bytes.length, ndk.PAGE_SIZE - offset),
      MemoryRegionToken: await privilegedToken(this.side),
    };
  }

  sge(): ndk.NDK_SGE {
    return {
      VirtualAddress: this.addressAt(0),
      Length: this.bytes.length,
      MemoryRegionToken: this.mr.Dispatch.NdkGetLocalTokenFromMr(this.mr),
    };
  }

  remote(offset = 0): Remote {
    return {
      address: this.addressAt(offset),
      token: this.mr.Dispatch.NdkGetRemoteTokenFromMr(this.mr),
    };
  }
}
