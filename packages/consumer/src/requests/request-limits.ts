import { type NDK_SGE, STATUS_INVALID_PARAMETER } from "@ndkpi/types";
import { NdkError } from "../resources/ndk-error.ts";

/** A provider need not check a limit, so a request that is over one never reaches it. */
export function checkAtMost(value: number, limit: number, unit: string, call: string): void {
  if (value > limit)
    throw new NdkError(
      STATUS_INVALID_PARAMETER,
      `${call} was given ${value} ${unit}, but the limit is ${limit}`,
    );
}

export function checkSgl(
  sgl: readonly NDK_SGE[],
  maxSge: number,
  maxBytes: number,
  call: string,
): void {
  let byteCount = 0;
  for (let index = 0; index < sgl.length; index++) byteCount += (sgl[index] as NDK_SGE).Length;
  checkAtMost(sgl.length, maxSge, "SGEs", call);
  checkAtMost(byteCount, maxBytes, "bytes", call);
}
