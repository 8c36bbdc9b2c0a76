import { NULL_BYTES, READABLE, RESIDENT } from "../wasm/layout.ts";
import type { KernelRule, Trace } from "./crash.ts";
import type { Block, Heap } from "./heap.ts";
import type { Memory } from "./memory.ts";

/** The kinds of block that the machine itself tells apart. */
export const STACK = "stack";
export const CALLERS_MEMORY = "caller's memory";
export const NDK_OBJECT_KIND = "NDK object";

interface Scene {
  readonly memory: Memory;
  readonly heap: Heap;
  placeOf(trace: Trace): string;
}

export function hex(value: number | bigint): string {
  const digits = BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
  // The kernel holds a pointer in a number, which keeps only the top of a wild one.
  return `0x${typeof value === "number" && !Number.isSafeInteger(value) ? `${digits.slice(0, -4)}…` : digits}`;
}

export const bytesText = (count: number): string =>
  count < 0 ? `${hex(count)} bytes` : `${count} byte${count === 1 ? "" : "s"}`;

/** Such as "64 bytes of pool with the tag Ping". */
export function describeBlock({ kind, size, tag }: Block): string {
  if (!kind.endsWith("pool") && !kind.endsWith("memory")) return `the ${kind}`;
  const letters = Buffer.from(Uint32Array.of(tag ?? 0).buffer)
    .toString("latin1")
    .replace(/[^ -~]/g, "");
  return `${bytesText(size)} of ${kind}${letters ? ` with the tag "${letters}"` : ""}`;
}

export function historyOf(
  { madeAt, freedAt, kind }: Block,
  { placeOf }: Pick<Scene, "placeOf">,
): string {
  const [made, freed] = kind === NDK_OBJECT_KIND ? ["made", "closed"] : ["allocated", "freed"];
  return `It was ${made} at ${placeOf(madeAt)}${freedAt ? `, and ${freed} at ${placeOf(freedAt)}` : ""}.`;
}

/** Why a byte may not be used with `rights`: the rule, and the rest of a sentence about the access. */
export function diagnose(
  scene: Scene,
  exact: number | bigint,
  rights: number,
): [KernelRule, string] {
  const address = Number(exact);
  // CONTAINING_RECORD on NULL gives an address just below it.
  if (Math.abs(address) < NULL_BYTES)
    return [
      "null-access",
      `through a NULL pointer${address === 0 ? "" : `, at offset ${address}`}.`,
    ];
  const block = scene.heap.blockNear(address);
  const has = scene.memory.rightsAt(address);
  if (!block)
    return [
      "wild-access",
      has & READABLE ? "in constant data." : `at ${hex(exact)}, where there is no memory.`,
    ];
  if (block.kind === STACK)
    return ["use-after-free", "on the stack, in a variable of a function that has returned."];

  const [what, history] = [describeBlock(block), historyOf(block, scene)];
  const offset = address - block.address;
  if (has !== 0 && rights & RESIDENT)
    return ["irql-too-high", `in ${what}, at DISPATCH_LEVEL or above. ${history}`];
  if (block.kind === NDK_OBJECT_KIND && block.freedAt)
    return ["use-after-close", `in an NDK object whose close had ended. ${history}`];
  if (offset >= 0 && offset < block.size)
    return ["use-after-free", `at offset ${offset} of ${what}, which had been freed. ${history}`];
  const where =
    offset < 0 ? `${bytesText(-offset)} before the start` : `offset ${offset}, past the end`;
  return ["pool-overrun", `reaching ${where} of ${what}. ${history}`];
}
