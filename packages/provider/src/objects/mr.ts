import type { Grant, MemoryKey } from "@ndkpi/rnic/internal";
import {
  type MDL,
  type NDK_MR,
  type NDK_MR_DISPATCH,
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  NDK_MR_FLAG_ALLOW_REMOTE_READ,
  NDK_MR_FLAG_ALLOW_REMOTE_WRITE,
  NDK_MR_FLAG_RDMA_READ_SINK,
  NDK_OP_FLAG_ALLOW_LOCAL_WRITE,
  NDK_OP_FLAG_ALLOW_REMOTE_READ,
  NDK_OP_FLAG_ALLOW_REMOTE_WRITE,
  NDK_OP_FLAG_RDMA_READ_SINK,
  NdkObjectTypeMr,
  type NTSTATUS,
  PAGE_SIZE,
  STATUS_ACCESS_VIOLATION,
  STATUS_DEVICE_BUSY,
  STATUS_IMPLEMENTATION_LIMIT,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_DEVICE_REQUEST,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { contiguousBytes } from "../arguments/mdl-chain.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";

/** What a request does when the adapter reaches it; or the status with which its call fails. */
export type ActionOrStatus = (() => NTSTATUS) | NTSTATUS;

export interface FastRegistration {
  readonly pages: readonly bigint[];
  readonly firstOffset: number;
  readonly length: number;
  readonly address: bigint;
  readonly flags: number;
}

const RIGHTS_BY_OP_FLAG = [
  [NDK_OP_FLAG_ALLOW_LOCAL_WRITE, NDK_MR_FLAG_ALLOW_LOCAL_WRITE],
  [NDK_OP_FLAG_ALLOW_REMOTE_READ, NDK_MR_FLAG_ALLOW_REMOTE_READ],
  [NDK_OP_FLAG_ALLOW_REMOTE_WRITE, NDK_MR_FLAG_ALLOW_REMOTE_WRITE],
  [NDK_OP_FLAG_RDMA_READ_SINK, NDK_MR_FLAG_RDMA_READ_SINK],
] as const;
const REMOTE_RIGHTS =
  (NDK_MR_FLAG_ALLOW_REMOTE_READ | NDK_MR_FLAG_ALLOW_REMOTE_WRITE) & ~NDK_MR_FLAG_ALLOW_LOCAL_WRITE;

/** A request's flags, as a registration's. */
export function rightsOf(flags: number): number {
  return RIGHTS_BY_OP_FLAG.reduce(
    (rights, [flag, right]) => ((flags & flag) === flag ? rights | right : rights),
    0,
  );
}

export class Mr extends ProviderObject implements NDK_MR, MemoryKey {
  readonly Dispatch: NDK_MR_DISPATCH = MR_DISPATCH;
  readonly domain: ProviderObject;
  readonly localToken = this.machine.protection.newToken();
  /** True for a region that was created for fast registration. */
  readonly revocable: boolean;
  remoteToken = this.machine.protection.newToken();
  grant: Grant | null = null;
  #tokenUsed = false;
  #prepared: { pageCount: number; remoteAccess: boolean } | null = null;

  constructor(domain: ProviderObject, fastRegister: boolean) {
    super(domain.driver, NdkObjectTypeMr, "MR", [domain]);
    this.domain = domain;
    this.revocable = fastRegister;
  }

  register(mdl: MDL, length: number, rights: number): NTSTATUS {
    if (this.revocable || this.grant) return STATUS_INVALID_DEVICE_REQUEST;
    const extents = contiguousBytes(mdl, length);
    if (!extents || length > this.driver.info.MaxRegistrationSize) return STATUS_INVALID_PARAMETER;
    if (this.driver.lacksResources("NdkRegisterMr")) return STATUS_INSUFFICIENT_RESOURCES;
    const grant = {
      address: mdl.VirtualAddress,
      length,
      extents,
      rights,
      remoteToken: this.#freshToken(),
    };
    this.machine.protection.activate(this, grant);
    return STATUS_SUCCESS;
  }

  deregister(): NTSTATUS {
    if (this.revocable || !this.grant) return STATUS_INVALID_DEVICE_REQUEST;
    if (this.successors.size > 0) return STATUS_DEVICE_BUSY;
    this.machine.protection.withdraw(this);
    return STATUS_SUCCESS;
  }

  prepare(pageCount: number, remoteAccess: boolean): NTSTATUS {
    if (!this.revocable || this.grant) return STATUS_INVALID_DEVICE_REQUEST;
    if (!inRange(pageCount, 1, Infinity)) return STATUS_INVALID_PARAMETER;
    if (pageCount > this.driver.info.FRMRPageCount) return STATUS_IMPLEMENTATION_LIMIT;
    this.#prepared = { pageCount, remoteAccess };
    return STATUS_SUCCESS;
  }

  fastRegister({ pages, firstOffset, length, address, flags }: FastRegistration): ActionOrStatus {
    const rights = rightsOf(flags);
    const page = BigInt(PAGE_SIZE);
    if (!this.#prepared) return STATUS_INVALID_DEVICE_REQUEST;
    if (rights & REMOTE_RIGHTS && !this.#prepared.remoteAccess) return STATUS_ACCESS_VIOLATION;
    const wellFormed =
      pages.length <= this.#prepared.pageCount &&
      pages.every((each) => each % page === 0n) &&
      Number(address % page) === firstOffset &&
      inRange(length, 1, pages.length * PAGE_SIZE - firstOffset) &&
      length <= this.driver.info.MaxRegistrationSize;
    if (!wellFormed) return STATUS_INVALID_PARAMETER;

    const remoteToken = this.#freshToken();
    return () => {
      if (this.grant || this.closing) return STATUS_INVALID_DEVICE_REQUEST;
      const extents = this.machine.protection.pages.extentsOf(pages, firstOffset, length);
      if (!extents) return STATUS_ACCESS_VIOLATION;
      const used = pages.slice(0, Math.ceil((firstOffset + length) / PAGE_SIZE));
      this.machine.protection.activate(this, {
        address,
        length,
        extents,
        rights,
        remoteToken,
        pages: used,
      });
      return STATUS_SUCCESS;
    };
  }

  /** A token is undefined until the region has been registered or prepared. */
  shown(token: number): number {
    if (this.#tokenUsed || this.#prepared) return token;
    return this.machine.chaos?.undefinedField(token) ?? token;
  }

  protected override onClosed(): void {
    this.machine.protection.withdraw(this);
  }

  /** Each registration after the first has a new token, so that a peer's stale one fails. */
  #freshToken(): number {
    if (this.#tokenUsed) this.remoteToken = this.machine.protection.newToken();
    this.#tokenUsed = true;
    return this.remoteToken;
  }
}

const MR_DISPATCH: NDK_MR_DISPATCH = {
  NdkCloseMr: closeObject,
  NdkQueryExtension: queryExtension,
  NdkRegisterMr: (mr, mdl, length, flags, ...completion) =>
    (mr as Mr).finish(() => (mr as Mr).register(mdl, length, flags), completion),
  NdkDeregisterMr: (mr, ...completion) =>
    (mr as Mr).finish(() => (mr as Mr).deregister(), completion),
  NdkInitializeFastRegisterMr: (mr, pageCount, remoteAccess, ...completion) =>
    (mr as Mr).finish(() => (mr as Mr).prepare(pageCount, remoteAccess), completion),
  NdkGetRemoteTokenFromMr: (mr) => (mr as Mr).shown((mr as Mr).remoteToken),
  NdkGetLocalTokenFromMr: (mr) => (mr as Mr).shown((mr as Mr).localToken),
};
