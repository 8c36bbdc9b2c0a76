import { spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Reader, signed, unsigned } from "../../src/wasm/bytes.ts";
import { folderWith, reportOf, tools } from "../support/rig.ts";

test("LEB128 gives the DWARF standard's examples, and reads back whatever it wrote", () => {
  expect([unsigned(12857), signed(-129), signed(127)]).toEqual([
    [0xb9, 0x64],
    [0xff, 0x7e],
    [0xff, 0],
  ]);
  const readsBack = (wide, natural) => {
    const reader = new Reader(Buffer.from([...signed(wide), ...unsigned(natural)]));
    expect([reader.signed(), reader.unsigned(), reader.isDone]).toEqual([wide, natural, true]);
  };
  fc.assert(fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.maxSafeNat(), readsBack), {
    seed: 1,
  });
});

const pick = (...choices) => fc.constantFrom(...choices);
const filled = (parts, fill) => fc.tuple(...parts).map((values) => fill(...values));
const variable = pick("a", "b", "c", "bytes[a & 7]", "pair.narrow", "pair.wide");

// No operand has a side effect that another can see, so C leaves the result no freedom.
const { expression, statement } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: "small" },
    variable,
    fc.nat(70_000).map((value) => `${value}ULL`),
    filled(
      [tie("expression"), pick("+", "-", "*", "^", "&", "<", "&&", "||"), tie("expression")],
      (a, operator, b) => `((U)${a} ${operator} (U)${b})`,
    ),
    filled(
      [tie("expression"), pick("/", "%", ">>"), tie("expression")],
      (a, operator, b) => `((long long)${a} ${operator} (int)(1 + (${b} & 31)))`,
    ),
    filled(
      [tie("expression"), tie("expression"), tie("expression")],
      (a, b, c) => `(${a} & 1 ? (U)${b} : (U)${c})`,
    ),
    filled(
      [pick("Blocking", "Pointer", "Recursive"), tie("expression")],
      (name, a) => `${name}(${a})`,
    ),
    filled(
      [tie("expression"), tie("expression")],
      (a, b) => `(U)(1.5 * (short)${a} + Floating((char)${b}, 0.25) + 1e6)`,
    ),
  ),
  statement: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    filled(
      [variable, tie("expression")],
      (target, value) => `{ U value = ${value}; ${target} += value; }`,
    ),
    filled(
      [tie("expression"), tie("block"), tie("block")],
      (condition, a, b) => `if (${condition} & 2) ${a} else ${b}`,
    ),
    filled(
      [tie("block"), tie("expression"), pick("break", "continue", "goto out")],
      (body, condition, jump) =>
        `for (int i = 0; i < 3; i++) { ${body} if (${condition} % 3 == 0) ${jump}; c += i; }`,
    ),
    filled(
      [tie("expression"), tie("block"), tie("block")],
      (value, a, b) =>
        `switch (${value} % 7) { case 0: ${a} case 1: b++; break; case 2: a ^= 5; case 3: case 5: ${b} break; case 4: c--; }`,
    ),
    filled([tie("expression")], (condition) => `if (${condition} & 4 && turns++ < 3) goto middle;`),
  ),
  block: fc
    .array(tie("statement"), { minLength: 1, maxLength: 2 })
    .map((all) => `{ ${all.join(" ")} }`),
}));

const halves = fc.sample(fc.array(statement, { minLength: 3, maxLength: 4 }), {
  seed: 7,
  numRuns: 120,
});
const results = fc.sample(expression, { seed: 8, numRuns: 60 });
const PROGRAM = `
  typedef unsigned long long U;
  static U Blocking(U x) { PAUSE; return x * 3 + 1; }
  static U Recursive(U x) { return x & 3 ? x + Recursive(x - 1) * 5 : Blocking(x); }
  static float Floating(float x, double y) { PAUSE; return x * y; }
  static U (*volatile Pointer)(U) = Recursive;
  ${results
    .map(
      (result, index) => `static U F${index}(U a, unsigned b, short c) {
    signed char bytes[8] = { 1, -2, 3 }; struct { unsigned short narrow; U wide; } pair = { 7, -9 }; int turns = 0;
    ${halves[2 * index].join("\n")}
    middle: ${halves[2 * index + 1].join("\n")}
    out: return ${result} + a + b + c + bytes[1] + pair.narrow + pair.wide;
  }`,
    )
    .join("\n")}
  static void PrintAll(void) { ${results.map((_, index) => `PRINT("%llu\\n", F${index}(${index} * 2654435761ULL, ${index}, -3));`).join("\n")} }`;

function nativeOutput() {
  const folder = folderWith({
    "native.c": `#define PAUSE\n#define PRINT __builtin_printf\n${PROGRAM}\nint main(void) { PrintAll(); }`,
  });
  const program = join(folder, "native");
  spawnSync(tools.clang, [
    "-w",
    "-fwrapv",
    "-fsigned-char",
    join(folder, "native.c"),
    "-o",
    program,
  ]);
  return spawnSync(program, { encoding: "utf8" }).stdout?.trim().split(/\r?\n/);
}

describe.skipIf(!tools)("rewritten code", () => {
  test("computes what native code does, though it is unwound at every call", async ({ skip }) => {
    const expected = nativeOutput();
    skip(!expected, "clang cannot link a program for this machine");
    const source = `#include <wdm.h>
      #define PAUSE KeStallExecutionProcessor(1)
      #define PRINT DbgPrint
      ${PROGRAM}
      static VOID Other(PVOID C) { for (U x = 0;; x++) Recursive(x); }
      NTSTATUS DriverEntry(PDRIVER_OBJECT D, PUNICODE_STRING P) {
        HANDLE other; PsCreateSystemThread(&other, 0, NULL, NULL, NULL, Other, NULL);
        PrintAll(); KeBugCheck(0);
      }`;
    const { failures } = await reportOf({ files: [folderWith({ "random.c": source })], runs: 1 });
    expect(expected).toHaveLength(results.length);
    expect(failures).toMatchObject([{ rule: "bug-check", debugOutput: expected }]);
  });
});
