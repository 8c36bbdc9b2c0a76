import type { RequestLog } from "../../../recordings/request-log.ts";
import type { Moment } from "../packets/packet.ts";

/** One connection's reads that wait for their response, the oldest first. */
export class OpenReads<Read extends Moment> {
  readonly list: Read[] = [];
  /** Whether a response to this connection has passed the filter, so that its losses matter. */
  isKept: boolean = false;
  readonly #log: RequestLog;
  readonly #most: number;
  readonly #onRemoved: (read: Read) => void;
  #unanswered: number = 0;
  #firstUnanswered: number = 0;

  /** `most` is how many the transport lets wait. Past it, the oldest has lost its response. */
  constructor(log: RequestLog, most: number, onRemoved: (read: Read) => void = () => {}) {
    this.#log = log;
    this.#most = most;
    this.#onRemoved = onRemoved;
  }

  add(read: Read): void {
    if (this.list.length === this.#most) this.giveUp(1);
    this.#log.opened(1, read.offset);
    this.list.push(read);
  }

  take(index: number): Read | undefined {
    const [read] = index < 0 ? [] : this.list.splice(index, 1);
    if (!read) return undefined;
    this.#log.opened(-1, read.offset);
    this.#onRemoved(read);
    return read;
  }

  /** Stops waiting for the oldest `count`. */
  giveUp(count: number): void {
    for (let left = count; left > 0; left--) {
      const { offset } = this.take(0) as Read;
      if (this.#unanswered++ === 0) this.#firstUnanswered = offset;
    }
  }

  end(): void {
    this.giveUp(this.list.length);
    if (this.isKept && this.#unanswered > 0)
      this.#log.lacks("completion", this.#firstUnanswered, this.#unanswered);
  }
}
