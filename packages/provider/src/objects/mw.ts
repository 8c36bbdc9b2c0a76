import type { Grant, MemoryKey } from "@ndkpi/rnic/internal";
import {
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  type NDK_MW,
  type NDK_MW_DISPATCH,
  NdkObjectTypeMw,
  STATUS_ACCESS_VIOLATION,
  STATUS_INVALID_DEVICE_REQUEST,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { inRange } from "../arguments/in-range.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";
import { type ActionOrStatus, type Mr, rightsOf } from "./mr.ts";

export class Mw extends ProviderObject implements NDK_MW, MemoryKey {
  readonly Dispatch: NDK_MW_DISPATCH = MW_DISPATCH;
  readonly domain: ProviderObject;
  readonly localToken = null;
  readonly revocable = true;
  remoteToken = 0;
  grant: Grant | null = null;
  #region: Mr | null = null;

  constructor(domain: ProviderObject) {
    super(domain.driver, NdkObjectTypeMw, "MW", [domain]);
    this.domain = domain;
  }

  bind(region: Mr, address: bigint, length: number, flags: number): ActionOrStatus {
    const { protection } = this.machine;
    const rights = rightsOf(flags);
    const mayWriteIfAsked = (): boolean =>
      !(rights & NDK_MR_FLAG_ALLOW_LOCAL_WRITE & ~(region.grant?.rights ?? 0));
    if (region.revocable || !inRange(length, 1, this.driver.info.MaxWindowSize))
      return STATUS_INVALID_PARAMETER;
    if (!mayWriteIfAsked()) return STATUS_ACCESS_VIOLATION;

    const remoteToken = protection.newToken();
    this.remoteToken = remoteToken;
    return () => {
      if (this.grant || this.closing) return STATUS_INVALID_DEVICE_REQUEST;
      const extents = protection.extentsWithin(region, address, length);
      if (!extents || region.closing || !mayWriteIfAsked()) return STATUS_ACCESS_VIOLATION;
      protection.activate(this, { address, length, extents, rights, remoteToken });
      this.#region = region;
      this.dependOn(region);
      return STATUS_SUCCESS;
    };
  }

  onRevoked(): void {
    // A closing window lets go only after its close completion has returned.
    if (this.#region && !this.closing) this.letGoOf(this.#region);
    this.#region = null;
  }

  protected override onClosed(): void {
    this.machine.protection.revoke(this);
  }
}

const MW_DISPATCH: NDK_MW_DISPATCH = {
  NdkCloseMw: closeObject,
  NdkQueryExtension: queryExtension,
  NdkGetRemoteTokenFromMw: (mw) => (mw as Mw).remoteToken,
};
