import type { NTSTATUS } from "@ndkpi/types";

/** The opposite of NT_SUCCESS: a warning or an error. */
export const isFailure = (status: NTSTATUS): boolean => status >= 0x8000_0000;
