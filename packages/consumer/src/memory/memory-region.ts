import {
  type MDL,
  type NDK_ADAPTER_INFO,
  type NDK_MR,
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  NDK_MR_FLAG_ALLOW_REMOTE_READ,
  NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
  NDK_MR_FLAG_RDMA_READ_SINK,
  type NDK_SGE,
  STATUS_PENDING,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import * as z from "zod";
import { checked } from "../resources/ndk-error.ts";
import type { ParentDomain } from "../resources/parents.ts";
import { closed, created, statusOf, succeeded } from "../resources/pending.ts";
import { perAdapter } from "../resources/per-adapter.ts";
import { Resource } from "../resources/resource.ts";
import { FormerWindows } from "./former-windows.ts";
import {
  type LocalBuffer,
  type RemoteAccess,
  type RemoteBuffer,
  remoteAccessShape,
  Slice,
} from "./slice.ts";

export interface RegisterOptions extends RemoteAccess {
  /** Whether receives and reads may land here. Default true. */
  readonly localWrite?: boolean;
}

/** A queue pair's close waits for its own region, which therefore cannot wait for that close. */
type Owner = "user" | "queue pair";

const registerSchema = z.strictObject({
  ...remoteAccessShape,
  localWrite: z.boolean().default(true),
});

export const bytesSchema: (info: NDK_ADAPTER_INFO) => z.ZodType<Uint8Array> = perAdapter(
  ({ MaxRegistrationSize: limit }) =>
    z
      .instanceof(Uint8Array)
      .refine(({ length }) => length >= 1 && length <= limit, `expected 1 to ${limit} bytes`),
);

export function createMr(pd: ParentDomain, fastRegister: boolean): Promise<NDK_MR> {
  return created<NDK_MR>("NdkCreateMr", (...creation) =>
    pd.ndk.Dispatch.NdkCreateMr(pd.ndk, fastRegister, ...creation),
  );
}

/** The bytes of a region, under the tokens that it has now. */
export function sliceOf(mr: NDK_MR, { Bytes, VirtualAddress }: MDL): Slice {
  const remote = { address: VirtualAddress, token: mr.Dispatch.NdkGetRemoteTokenFromMr(mr) };
  return new Slice(Bytes, mr.Dispatch.NdkGetLocalTokenFromMr(mr), remote);
}

/** Registered memory. Make one with `pd.register`. */
export class MemoryRegion extends Resource implements LocalBuffer {
  /** @internal */
  protected override readonly kind = "memory region";
  /** The interface-level object. */
  readonly ndk: NDK_MR;
  readonly bytes: Uint8Array;
  /** @internal */
  readonly formerWindows = new FormerWindows();
  readonly #pd: ParentDomain;
  readonly #mdl: MDL;
  readonly #owner: Owner;
  #whole: Slice | null = null;

  private constructor(pd: ParentDomain, ndk: NDK_MR, bytes: Uint8Array, owner: Owner) {
    super(pd);
    this.#owner = owner;
    this.ndk = ndk;
    this.bytes = bytes;
    this.#pd = pd;
    this.#mdl = pd.adapter.host.allocateMdl(bytes);
  }

  /** @internal */
  static async create(
    pd: ParentDomain,
    bytes: Uint8Array,
    options: RegisterOptions,
    owner: Owner = "user",
  ): Promise<MemoryRegion> {
    checked(bytesSchema(pd.adapter.info), bytes, "register");
    const { localWrite, remoteRead, remoteWrite } = checked(registerSchema, options, "register");
    const flags =
      (localWrite ? NDK_MR_FLAG_ALLOW_LOCAL_WRITE | NDK_MR_FLAG_RDMA_READ_SINK : 0) |
      (remoteRead ? NDK_MR_FLAG_ALLOW_REMOTE_READ : 0) |
      (remoteWrite ? NDK_MR_FLAG_ALLOW_REMOTE_WRITE : 0);

    const ndk = await createMr(pd, false);
    const region = new MemoryRegion(pd, ndk, bytes, owner);
    return region.setUp(async () => {
      await succeeded("NdkRegisterMr", (...completion) =>
        ndk.Dispatch.NdkRegisterMr(ndk, region.#mdl, bytes.length, flags, ...completion),
      );
      region.#whole = sliceOf(ndk, region.#mdl);
    });
  }

  get sgl(): readonly NDK_SGE[] {
    return (this.#whole as Slice).sgl;
  }

  get remote(): RemoteBuffer {
    return (this.#whole as Slice).remote;
  }

  /** A part of the region; without `byteLength`, all from `offset` on. */
  slice(offset: number, byteLength?: number): Slice {
    return (this.#whole as Slice).slice(offset, byteLength);
  }

  /** @internal */
  protected async release(): Promise<void> {
    const { ndk, formerWindows } = this;
    const { host, closingQueues } = this.#pd.adapter;
    if (this.#owner === "user") await closingQueues.closed(this.#pd);
    const isDeregistered = async (): Promise<boolean> =>
      (await statusOf((...completion) => ndk.Dispatch.NdkDeregisterMr(ndk, ...completion))) ===
      STATUS_SUCCESS;
    // If no window is left to blame for a failure, the close ends the registration all the same.
    while (this.#whole && !(await isDeregistered()))
      if (!(await formerWindows.closeLikeliest())) break;

    let pends = false;
    const closing = closed(ndk, (...args) => {
      const status = ndk.Dispatch.NdkCloseMr(...args);
      pends = status === STATUS_PENDING;
      return status;
    });
    await (pends ? formerWindows.outwait(closing, host) : closing);
    host.freeMdl(this.#mdl);
  }
}
