import type { GROUP_AFFINITY, NdkHost } from "@ndkpi/types";
import * as z from "zod";

export function cpuSchema(host: NdkHost): z.ZodOptional<z.ZodNumber> {
  return z
    .int()
    .min(0)
    .max(host.cpuCount - 1)
    .optional();
}

export function affinityFor(cpu: number | undefined): GROUP_AFFINITY | null {
  return cpu === undefined ? null : { Group: cpu >> 6, Mask: 1n << BigInt(cpu & 63) };
}
