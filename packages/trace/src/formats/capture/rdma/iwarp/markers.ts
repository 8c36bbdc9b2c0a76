import type { Moment } from "../../packets/packet.ts";
import type { StreamReader } from "../../tcp/stream.ts";

export const MARKER_BYTES: number = 4;
const PERIOD_BYTES: number = 512;

/** Takes out MPA's markers, which begin every 512 bytes of a stream, from its first FPDU on. */
export class WithoutMarkers implements StreamReader {
  readonly #reader: StreamReader;
  /** From the start of the last marker. */
  #phase: number = 0;

  constructor(reader: StreamReader) {
    this.#reader = reader;
  }

  read(bytes: Buffer, moment: Moment): void {
    const pieces: Buffer[] = [];
    for (let marker = -this.#phase; marker < bytes.length; marker += PERIOD_BYTES)
      pieces.push(bytes.subarray(Math.max(0, marker + MARKER_BYTES), marker + PERIOD_BYTES));
    this.#phase = (this.#phase + bytes.length) % PERIOD_BYTES;
    this.#reader.read(Buffer.concat(pieces), moment);
  }

  miss(count: number, moment: Moment): void {
    const missed = dataBefore(this.#phase + count) - dataBefore(this.#phase);
    this.#phase = (this.#phase + count) % PERIOD_BYTES;
    if (missed > 0) this.#reader.miss(missed, moment);
  }
}

/** How many of the bytes before this position are no marker's. */
function dataBefore(position: number): number {
  const periods = Math.floor(position / PERIOD_BYTES);
  return position - periods * MARKER_BYTES - Math.min(position % PERIOD_BYTES, MARKER_BYTES);
}
