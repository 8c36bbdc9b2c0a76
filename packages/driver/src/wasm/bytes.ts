/** Reads the integers and strings of WebAssembly and of DWARF, which encode them alike. */
export class Reader {
  constructor(
    readonly bytes: Buffer,
    public offset = 0,
  ) {}

  get isDone(): boolean {
    return this.offset >= this.bytes.length;
  }

  byte(): number {
    return this.bytes.readUInt8(this.offset++);
  }

  take(length: number): Buffer {
    this.offset += length;
    return this.bytes.subarray(this.offset - length, this.offset);
  }

  /** LEB128. Exact up to 2^53. */
  unsigned(): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
  }

  signed(): bigint {
    let value = 0n;
    for (let bits = 7; ; bits += 7) {
      const byte = this.byte();
      value |= BigInt(byte & 127) << BigInt(bits - 7);
      if (byte < 128) return BigInt.asIntN(bits, value);
    }
  }

  sized(): Buffer {
    return this.take(this.unsigned());
  }

  name(): string {
    return this.sized().toString();
  }

  zeroTerminated(): string {
    const text = this.take(this.bytes.indexOf(0, this.offset) - this.offset).toString();
    this.offset++;
    return text;
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.unsigned() }, item);
  }
}

/** Bytes, nested however was handy. */
export type Code = number | Uint8Array | readonly Code[];

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

export function signed(value: number | bigint): number[] {
  const [low, rest] = [Number(BigInt(value) & 127n), BigInt(value) >> 7n];
  return rest === (low < 64 ? 0n : -1n) ? [low] : [low + 128, ...signed(rest)];
}

export function list(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

export function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

export function flatten(code: Code): Uint8Array {
  const bytes = new Uint8Array(lengthOf(code));
  write(code, bytes, 0);
  return bytes;
}

function lengthOf(code: Code): number {
  if (typeof code === "number") return 1;
  if (code instanceof Uint8Array) return code.length;
  return code.reduce((sum: number, part) => sum + lengthOf(part), 0);
}

/** Returns the offset after it. */
function write(code: Code, bytes: Uint8Array, offset: number): number {
  if (typeof code === "number") bytes[offset] = code;
  else if (code instanceof Uint8Array) bytes.set(code, offset);
  else return code.reduce((at: number, part) => write(part, bytes, at), offset);
  return offset + lengthOf(code);
}
