import {
  type NDK_ADAPTER,
  type NDK_FN_BUILD_LAM,
  type NDK_FN_RELEASE_LAM,
  type NTSTATUS,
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
  const size = sizeofLam(Math.ceil((firstOffset + length) / PAGE_SIZE));
  if (pLamSize.value < size) {
    pLamSize.value = size;
    return STATUS_BUFFER_TOO_SMALL;
  }
  const build = (): NTSTATUS => {
    pLamSize.value = size;
    if (adapter.driver.lacksResources("NdkBuildLAM")) return STATUS_INSUFFICIENT_RESOURCES;
    const pages = adapter.machine.protection.pages.map(extents, firstOffset, length);
    lam.AdapterContext = pages;
    lam.AdapterPageArray = [...pages];
    lam.AdapterPageCount = pages.length;
    pFbo.value = firstOffset;
    return STATUS_SUCCESS;
  };
  return adapter.finish(build, [routine, context]);
};

export const releaseLam: NDK_FN_RELEASE_LAM = (adapter, lam) => {
  if (Array.isArray(lam.AdapterContext))
    (adapter as Adapter).machine.protection.unmap(lam.AdapterContext);
  lam.AdapterContext = null;
};
