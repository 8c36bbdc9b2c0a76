import { MAX_HELD_TCP_BYTES } from "../../../diagnostics/limits.ts";
import { keptMoment, type Moment } from "../packets/packet.ts";
import type { Segment } from "./segment.ts";

/** Takes one direction's bytes in order, each once. */
export interface StreamReader {
  read(bytes: Buffer, moment: Moment): void;
  /** Bytes that the capture lacks: cut off by its snap length, or dropped. */
  miss(count: number, moment: Moment): void;
}

/** What it costs to hold a segment, besides its bytes. */
const SEGMENT_OVERHEAD_BYTES: number = 256;

/** Puts one direction of a TCP connection in order, through retransmission and reordering. */
export class TcpStream {
  /** Stretches that were sent, but that no captured segment holds. */
  readonly gaps = { count: 0, bytes: 0 };
  readonly #reader: StreamReader;
  /** Shared by all of a capture's streams. */
  readonly #budget: { heldBytes: number };
  /** Segments that wait for an earlier one, in order. */
  #held: Segment[] = [];
  #next: number | undefined;
  /** The furthest that an empty segment or the peer has shown the stream to reach. */
  #reach: number | undefined;

  constructor(reader: StreamReader, budget: { heldBytes: number }) {
    this.#reader = reader;
    this.#budget = budget;
  }

  add(segment: Segment): void {
    this.#next ??= segment.sequence;
    if (segment.length === 0) {
      this.#noteReach(segment.sequence);
      return;
    }
    if (this.#ahead(segment.sequence) > 0) {
      this.#hold(segment);
      if (this.#budget.heldBytes > MAX_HELD_TCP_BYTES) this.#release((held) => held);
      return;
    }
    this.#deliver(segment, segment);
    // The receiver gets what waited only now.
    this.#release((held) => (this.#ahead(held.sequence) <= 0 ? segment : undefined));
  }

  /** What the peer acknowledges did arrive, so a gap below that is the capture's own. */
  acknowledged(sequence: number): void {
    this.#noteReach(sequence);
    if (this.#held.length === 0) return;
    this.#release((held) =>
      ((sequence - held.sequence) | 0) > 0 || this.#ahead(held.sequence) <= 0 ? held : undefined,
    );
  }

  /** Gives up on every gap. */
  end(): void {
    this.#release((held) => held);
    const unseen = this.#reach === undefined ? 0 : this.#ahead(this.#reach);
    // A FIN takes one sequence number.
    if (unseen > 1) this.#noteGap(unseen);
    this.#reach = undefined;
  }

  #noteReach(sequence: number): void {
    if (this.#next === undefined) return;
    if (((sequence - (this.#reach ?? this.#next)) | 0) >= 0) this.#reach = sequence;
  }

  #noteGap(bytes: number): void {
    this.gaps.count++;
    this.gaps.bytes += bytes;
  }

  /** Sequence numbers wrap at 2^32. */
  #ahead(sequence: number): number {
    return (sequence - (this.#next as number)) | 0;
  }

  #hold(segment: Segment): void {
    const ahead = this.#ahead(segment.sequence);
    const before = this.#held.findLastIndex((held) => this.#ahead(held.sequence) <= ahead);
    const copy = { ...segment, ...keptMoment(segment), bytes: Buffer.from(segment.bytes) };
    this.#held.splice(before + 1, 0, copy);
    this.#budget.heldBytes += copy.bytes.length + SEGMENT_OVERHEAD_BYTES;
  }

  /** Delivers held segments for as long as `momentOf` gives them a moment. */
  #release(momentOf: (held: Segment) => Moment | undefined): void {
    let count = 0;
    for (const held of this.#held) {
      const moment = momentOf(held);
      if (!moment) break;
      this.#deliver(held, moment);
      this.#budget.heldBytes -= held.bytes.length + SEGMENT_OVERHEAD_BYTES;
      count++;
    }
    if (count > 0) this.#held = this.#held.slice(count);
  }

  #deliver({ sequence, length, bytes }: Segment, moment: Moment): void {
    const ahead = this.#ahead(sequence);
    if (ahead > 0) {
      this.#noteGap(ahead);
      this.#reader.miss(ahead, moment);
    }
    const known = Math.max(0, -ahead);
    if (known >= length) return;
    if (known < bytes.length) this.#reader.read(bytes.subarray(known), moment);
    if (bytes.length < length) this.#reader.miss(length - Math.max(known, bytes.length), moment);
    this.#next = (sequence + length) >>> 0;
    if (this.#reach !== undefined && this.#ahead(this.#reach) <= 0) this.#reach = undefined;
  }
}
