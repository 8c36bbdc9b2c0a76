import { type Code, signed, unsigned } from "./bytes.ts";

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F32 = 0x7d;
export const F64 = 0x7c;
export type ValueType = typeof I32 | typeof I64 | typeof F32 | typeof F64;

export const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
  i32Eq: 0x46,
  i32GeU: 0x4f,
  i64Eq: 0x51,
  i64LtU: 0x54,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i64Add: 0x7c,
  i64Sub: 0x7d,
  i64And: 0x83,
  i64Or: 0x84,
  wrap: 0xa7,
  extend: 0xad,
} as const;

const NO_RESULT = 0x40;
export const BLOCK: Code = [OP.block, NO_RESULT];
export const LOOP: Code = [OP.loop, NO_RESULT];
export const IF: Code = [OP.if, NO_RESULT];

/** Runs `body` if the value on the stack is not zero. */
export const when = (...body: Code[]): Code => [IF, body, OP.end];
export const i32 = (value: number): Code => [OP.i32Const, signed(value)];
export const i64 = (value: number | bigint): Code => [OP.i64Const, signed(value)];
export const get = (local: number): Code => [OP.localGet, unsigned(local)];
export const set = (local: number): Code => [OP.localSet, unsigned(local)];
export const tee = (local: number): Code => [OP.localTee, unsigned(local)];
export const call = (index: number): Code => [OP.call, unsigned(index)];
export const br = (depth: number): Code => [OP.br, unsigned(depth)];
export const brIf = (depth: number): Code => [OP.brIf, unsigned(depth)];

const FIRST_LOAD = 0x28;
const FIRST_STORE = 0x36;
// The four types count down from I32, and their loads and stores count up.
export const load = (type: ValueType, offset = 0): Code => [
  FIRST_LOAD + I32 - type,
  0,
  unsigned(offset),
];
export const store = (type: ValueType, offset = 0): Code => [
  FIRST_STORE + I32 - type,
  0,
  unsigned(offset),
];

/** Turns a value into the 64 bits in which a call through a pointer passes it. */
export const TO_WORD: Record<ValueType, Code> = {
  [I32]: OP.extend,
  [I64]: [],
  [F32]: [0xbc, OP.extend],
  [F64]: 0xbd,
};
export const FROM_WORD: Record<ValueType, Code> = {
  [I32]: OP.wrap,
  [I64]: [],
  [F32]: [OP.wrap, 0xbe],
  [F64]: 0xbf,
};

export interface Access {
  readonly isStore: boolean;
  readonly type: ValueType;
  readonly bytes: number;
}

// biome-ignore format: one row for each kind, in the order of the opcodes
const ACCESSES: readonly (readonly [ValueType, number])[] = [
  [I32, 4], [I64, 8], [F32, 4], [F64, 8],
  [I32, 1], [I32, 1], [I32, 2], [I32, 2],
  [I64, 1], [I64, 1], [I64, 2], [I64, 2], [I64, 4], [I64, 4],
  [I32, 4], [I64, 8], [F32, 4], [F64, 8],
  [I32, 1], [I32, 2], [I64, 1], [I64, 2], [I64, 4],
];

export function accessOf(opcode: number): Access | undefined {
  const access = ACCESSES[opcode - FIRST_LOAD];
  return access && { isStore: opcode >= FIRST_STORE, type: access[0], bytes: access[1] };
}

// biome-ignore format: a table of [last opcode of a run, operands, result]
const ARITHMETIC: readonly (readonly [number, number, ValueType])[] = [
  [0x45, 1, I32], [0x4f, 2, I32], [0x50, 1, I32], [0x66, 2, I32], // comparisons
  [0x69, 1, I32], [0x78, 2, I32], [0x7b, 1, I64], [0x8a, 2, I64], // integers
  [0x91, 1, F32], [0x98, 2, F32], [0x9f, 1, F64], [0xa6, 2, F64], // floats
  [0xab, 1, I32], [0xb1, 1, I64], [0xb6, 1, F32], [0xbb, 1, F64], // conversions
  [0xbc, 1, I32], [0xbd, 1, I64], [0xbe, 1, F32], [0xbf, 1, F64], // reinterpretations
  [0xc1, 1, I32], [0xc4, 1, I64], // sign extensions
];

export function arithmeticOf(opcode: number): { operands: number; result: ValueType } | undefined {
  const run = opcode > OP.f64Const ? ARITHMETIC.find(([last]) => opcode <= last) : undefined;
  return run && { operands: run[1], result: run[2] };
}

export function isDivision(opcode: number): boolean {
  return (opcode >= 0x6d && opcode <= 0x70) || (opcode >= 0x7f && opcode <= 0x82);
}
