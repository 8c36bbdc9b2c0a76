// The functions that a rewritten module gains. Each checks something, and calls `fault` if it is wrong.
import type { Code } from "./bytes.ts";
import {
  ALL_RIGHTS,
  DRIVER_BYTES,
  FAULT,
  READABLE,
  REGISTER,
  SHADOW,
  STACK_BYTES,
  WRITABLE,
} from "./layout.ts";
import type { Signature } from "./module.ts";
import {
  BLOCK,
  br,
  brIf,
  call,
  get,
  I32,
  I64,
  i32,
  i64,
  LOOP,
  load,
  OP,
  set,
  store,
  tee,
  type ValueType,
  when,
} from "./opcodes.ts";

/** The imports that come before the kernel's. */
export const HOOKS = {
  fault: { parameters: [I32, I64, I32], result: undefined },
  refuel: { parameters: [], result: undefined },
} as const satisfies Record<string, Signature>;
export const [FAULT_HOOK, REFUEL_HOOK] = [0, 1];

export interface NewFunction {
  readonly signature: Signature;
  readonly locals: readonly ValueType[];
  readonly code: Code;
}

export const readRegister = (type: ValueType, register: number): Code => [
  i32(0),
  load(type, register),
];
export const writeRegister = (type: ValueType, register: number, ...value: Code[]): Code => [
  i32(0),
  value,
  store(type, register),
];

/** Notes where the running function is, and makes it the innermost of the stack. */
export function markSite(frame: Code, site: Code): Code {
  return [frame, site, store(I32), writeRegister(I32, REGISTER.frame, frame, i32(4), OP.i32Add)];
}

export const fault = (kind: number, address: Code, bytes = 0): Code => [
  i32(kind),
  address,
  i32(bytes),
  call(FAULT_HOOK),
  OP.unreachable,
];

// Every guard takes an address, then the caller's frame and site.
const [ADDRESS, FRAME, SITE] = [0, 1, 2];
const GUARD_PARAMETERS = [I64, I32, I32] as const;
const faultHere = (kind: number, bytes = 0): Code => [
  markSite(get(FRAME), get(SITE)),
  fault(kind, get(ADDRESS), bytes),
];
const inEachByte = (rights: number): bigint => BigInt(rights) * 0x0101_0101_0101_0101n;

/** Returns the address as 32 bits, if the shadow allows the access. */
export function accessGuard(isStore: boolean, bytes: number): NewFunction {
  const NEEDED = 3;
  const code = [
    [get(ADDRESS), i64(DRIVER_BYTES), OP.i64LtU],
    when(
      [
        readRegister(I64, REGISTER.extraRights),
        i64(inEachByte(isStore ? WRITABLE : READABLE)),
        OP.i64Or,
      ],
      [i64(bytes === 8 ? -1 : 256 ** bytes - 1), OP.i64And, tee(NEEDED)],
      [get(ADDRESS), OP.wrap, load(I64, SHADOW), OP.i64And, get(NEEDED), OP.i64Eq],
      when(get(ADDRESS), OP.wrap, OP.return),
    ),
    faultHere(isStore ? FAULT.write : FAULT.read, bytes),
  ];
  return { signature: { parameters: GUARD_PARAMETERS, result: I32 }, locals: [I64], code };
}

/** Returns the address as 32 bits, if it is a function's. */
export function callGuard(functionCount: number): NewFunction {
  const code = [
    [get(ADDRESS), i64(1), OP.i64Sub, i64(functionCount), OP.i64LtU],
    when(get(ADDRESS), OP.wrap, OP.return),
    faultHere(FAULT.call),
  ];
  return { signature: { parameters: GUARD_PARAMETERS, result: I32 }, locals: [], code };
}

/** Moves the stack pointer. Only what lies above it may be used, so a pointer to a dead frame faults. */
export function stackGuard(): NewFunction {
  const [OLD, CURSOR] = [3, 4];
  const paint = (from: number, to: number, rights: number): Code => [
    [get(from), set(CURSOR), BLOCK, LOOP],
    [get(CURSOR), OP.wrap, get(to), OP.wrap, OP.i32GeU, brIf(1)],
    [get(CURSOR), OP.wrap, i64(inEachByte(rights)), store(I64, SHADOW)],
    [get(CURSOR), i64(8), OP.i64Add, set(CURSOR), br(0), OP.end, OP.end],
  ];
  const limit = readRegister(I64, REGISTER.stackLimit);
  const code = [
    [get(ADDRESS), limit, OP.i64Sub, i64(STACK_BYTES + 1), OP.i64LtU],
    when(
      [readRegister(I64, REGISTER.stackPointer), set(OLD)],
      writeRegister(I64, REGISTER.stackPointer, get(ADDRESS)),
      [paint(ADDRESS, OLD, ALL_RIGHTS), paint(OLD, ADDRESS, 0), OP.return],
    ),
    faultHere(FAULT.stack),
  ];
  return {
    signature: { parameters: GUARD_PARAMETERS, result: undefined },
    locals: [I64, I64],
    code,
  };
}
