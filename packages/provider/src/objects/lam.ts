import {
  type NDK_ADAPTER,
  type NDK_FN_BUILD_LAM,
  type NDK_FN_RELEASE_LAM,
  PAGE_SIZE,
  STATUS_BUFFER_TOO_SMALL,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_SUCCESS,
  sizeofLam,
} from "@ndkpi/types";
import { contiguousBytes } from "../arguments/mdl-chain.ts";
import type { ProviderObject } from "../driver/provider-object.ts";

type Adapter = ProviderObject & NDK_ADAPTER;

export const buildLam: NDK_FN_BUILD_LAM = (
  pAdapter,
  mdl,
  length,
  routine,
  context,
  lam,
  pLamSize,
  pFbo,
) => {
  const adapter = pAdapter as Adapter;
  const extents = contiguousBytes(mdl, length);
  if (!extents) return STATUS_INVALID_PARAMETER;

  const firstOffset = Number(mdl.VirtualAddress % BigInt(PAGE_SIZE));
  const offered = pLamSize.value;
  pLamSize.value = sizeofLam(Math.ceil((firstOffset + length) / PAGE_SIZE));
  if (offered < pLamSize.value) return STATUS_BUFFER_TOO_SMALL;
  if (adapter.driver.lacksResources("NdkBuildLAM"))
    return adapter.finish(STATUS_INSUFFICIENT_RESOURCES, [routine, context]);

  const pages = adapter.machine.protection.pages.map(extents, firstOffset, length);
  lam.AdapterContext = pages;
  lam.AdapterPageArray = [...pages];
  lam.AdapterPageCount = pages.length;
  pFbo.value = firstOffset;
  return adapter.finish(STATUS_SUCCESS, [routine, context]);
};

export const releaseLam: NDK_FN_RELEASE_LAM = (adapter, lam) => {
  if (Array.isArray(lam.AdapterContext))
    (adapter as Adapter).machine.protection.pages.unmap(lam.AdapterContext);
  lam.AdapterContext = null;
};
