// The memory of a rewritten module. The driver's code can name only the first part.

/** No object lies below this, so a field of a NULL structure is seen as such. */
export const NULL_BYTES = 0x1_0000;
export const DRIVER_BYTES = 2 ** 28;
/** Each thread has more than on Windows, because its code is not optimised. */
export const STACK_BYTES = 2 ** 17;

/** One byte of rights for each byte of the driver's memory. */
export const SHADOW = DRIVER_BYTES + NULL_BYTES;
export const READABLE = 1;
export const WRITABLE = 2;
/** Not paged, and so usable at DISPATCH_LEVEL. */
export const RESIDENT = 4;
export const ALL_RIGHTS = READABLE | WRITABLE | RESIDENT;

const REGISTERS = SHADOW + DRIVER_BYTES + 64;

/** The addresses of what the code and its processor share. */
export const REGISTER = {
  /** A MODE. */
  mode: REGISTERS,
  /** The end of the call sites of the functions that are running. */
  frame: REGISTERS + 4,
  /** The end of the locals that were saved. */
  saved: REGISTERS + 8,
  /** How many more times a loop may go round before the kernel gets a turn. */
  fuel: REGISTERS + 12,
  stackPointer: REGISTERS + 16,
  stackLimit: REGISTERS + 24,
  /** RESIDENT in each of eight bytes, or zero. */
  extraRights: REGISTERS + 32,
} as const;

export const MODE = { running: 0, unwinding: 1, rewinding: 2 } as const;

/** A Windows kernel stack of 24 KiB holds about as many of the smallest frames. */
export const MOST_FRAMES = 512;
export const FRAMES = REGISTERS + 64;
export const SAVED = FRAMES + 4 * MOST_FRAMES;
export const MEMORY_PAGES = Math.ceil((SAVED + 2 ** 24) / 0x1_0000);

/** The first argument of the `fault` import. */
export const FAULT = { read: 0, write: 1, call: 2, stack: 3 } as const;
