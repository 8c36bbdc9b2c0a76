import type { Memory } from "../machine/memory.ts";

const CONVERSION = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(I64|I32|I|ll|hh|[hlwLztj])?([a-zA-Z%])/g;
const BITS: Readonly<Record<string, number>> = {
  I64: 64,
  I: 64,
  ll: 64,
  z: 64,
  t: 64,
  j: 64,
  h: 16,
  hh: 8,
};
const RADIXES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
/** Keeps a wild width or precision from filling the process's memory. */
const WIDEST = 4096;

/** A `va_list` of wasm64: each argument lies at the next multiple of its own size. */
class Arguments {
  constructor(
    readonly memory: Memory,
    private address: number,
  ) {}

  next(bits: number): bigint {
    const size = bits === 64 ? 8 : 4;
    const at = Math.ceil(this.address / size) * size;
    this.address = at + size;
    // Unchecked: x64 gives every argument 8 bytes, and so forgives a size that the format misstates.
    if (this.memory.rightsAt(at) === 0) return 0n;
    return size === 8
      ? this.memory.data.getBigUint64(at, true)
      : BigInt(this.memory.data.getUint32(at, true));
  }
}

/** printf as the Windows kernel has it. `width` is the bytes in a character of the format. */
export function format(memory: Memory, pattern: number, width: number, list: number): string {
  const args = new Arguments(memory, list);
  const amount = (text: string): number =>
    text === "*" ? Number(BigInt.asIntN(32, args.next(32))) : Number(text);
  return memory
    .text(pattern, width)
    .replace(
      CONVERSION,
      (whole, flags: string, field: string, dot: string | undefined, size = "", letter: string) => {
        const columns = amount(field);
        const stated = dot === undefined ? -1 : amount(dot);
        const precision = stated < 0 ? undefined : stated;
        const fill = Math.min(Math.abs(columns), WIDEST);
        const isLeft = flags.includes("-") || columns < 0;
        const zeros = flags.includes("0") && !isLeft && precision === undefined ? fill : 0;
        const text =
          letter in RADIXES
            ? integer(args, letter, size, flags, precision, zeros)
            : (other(args, letter, size, width, precision) ?? whole);
        return isLeft ? text.padEnd(fill) : text.padStart(fill);
      },
    );
}

function integer(
  args: Arguments,
  letter: string,
  size: string,
  flags: string,
  precision: number | undefined,
  zeros: number,
): string {
  const bits = BITS[size] ?? 32;
  const isSigned = letter === "d" || letter === "i";
  const value = (isSigned ? BigInt.asIntN : BigInt.asUintN)(bits, args.next(bits));
  const sign =
    value < 0n ? "-" : isSigned ? ([..."+ "].find((flag) => flags.includes(flag)) ?? "") : "";
  const prefix =
    sign +
    (flags.includes("#") && value !== 0n ? ({ o: "0", x: "0x", X: "0x" }[letter] ?? "") : "");
  const digits =
    value === 0n && precision === 0 ? "" : (value < 0n ? -value : value).toString(RADIXES[letter]);
  const text = prefix + digits.padStart(Math.min(precision ?? zeros - prefix.length, WIDEST), "0");
  return letter === "X" ? text.toUpperCase() : text;
}

/** Undefined for a conversion that the kernel lacks. */
function other(
  args: Arguments,
  letter: string,
  size: string,
  formatWidth: number,
  precision: number | undefined,
): string | undefined {
  const { memory } = args;
  if (letter === "%") return "%";
  if (letter === "p") return args.next(64).toString(16).toUpperCase().padStart(16, "0");
  if (/[efg]/i.test(letter))
    return new Float64Array(BigUint64Array.of(args.next(64)).buffer)[0]?.toFixed(
      Math.min(precision ?? 6, 100),
    );

  // A capital letter means the width that the format itself has not.
  const natural = letter === "Z" ? 1 : /[CS]/.test(letter) ? 3 - formatWidth : formatWidth;
  const width = size === "h" ? 1 : size === "l" || size === "w" ? 2 : natural;
  if (/c/i.test(letter)) return String.fromCharCode(Number(args.next(32)) % 256 ** width);
  if (!/[sSZ]/.test(letter)) return undefined;
  const pointer = Number(args.next(64));
  const text = letter === "Z" && pointer !== 0 ? memory.pointer(pointer + 8) : pointer;
  if (text === 0) return "(null)";
  return memory.text(
    text,
    width,
    Math.min(precision ?? Infinity, letter === "Z" ? memory.uint16(pointer) / width : Infinity),
  );
}
