import type { NTSTATUS } from "./kernel-types.ts";
import * as statuses from "./statuses.ts";

const NAMES = new Map<number, string>(Object.entries(statuses).map(([name, code]) => [code, name]));

/** A status's name, or its code in hexadecimal if it has none here. */
export function statusName(status: NTSTATUS): string {
  return NAMES.get(status) ?? `0x${(status >>> 0).toString(16).toUpperCase().padStart(8, "0")}`;
}
