import type { AdapterProfile } from "../profiles/profile.ts";

// Assumptions, for the counters alone: RoCE v2 over IPv4, from Ethernet's header to its checksum.
const FRAME_PAYLOAD_BYTES = 4096;
const FRAME_HEADER_BYTES = 62;

/** What has crossed a link in one direction. */
class Traffic {
  frames = 0;
  #payloadBytes = 0;

  get octets(): number {
    return this.#payloadBytes + this.frames * FRAME_HEADER_BYTES;
  }

  count(byteCount: number): void {
    this.frames +=
      byteCount <= FRAME_PAYLOAD_BYTES ? 1 : Math.ceil(byteCount / FRAME_PAYLOAD_BYTES);
    this.#payloadBytes += byteCount;
  }
}

/** An adapter's way to the switch. It prepares one request at a time, and sends one at a time. */
export class Port {
  readonly latencyNs: number;
  readonly sent = new Traffic();
  readonly received = new Traffic();
  readonly #nsPerByte: number;
  readonly #requestNs: number;
  /** While true, its traffic waits in the switch. */
  blocked = false;
  #preparingUntilNs = 0;
  #sendingUntilNs = 0;
  #receivingUntilNs = 0;

  constructor({ linkGbps, linkLatencyNs, requestNs }: AdapterProfile) {
    this.latencyNs = linkLatencyNs;
    this.#nsPerByte = linkGbps === null ? 0 : 8 / linkGbps;
    this.#requestNs = requestNs;
  }

  /** Books the adapter's time for a request of `postedNs`, and returns when it is ready to leave. */
  prepare(postedNs: number): number {
    this.#preparingUntilNs = Math.max(postedNs, this.#preparingUntilNs) + this.#requestNs;
    return this.#preparingUntilNs;
  }

  /** Books both links for the bytes of a message from `start` to `end`. Returns when they arrive. */
  transmit(to: Port, start: number, end: number, readyNs: number): number {
    const leavesNs = Math.max(readyNs, this.#sendingUntilNs);
    this.#sendingUntilNs = leavesNs + this.#wireNs(start, end);
    // The receiver's link is a bottleneck too, when it is slower or many send to it.
    to.#receivingUntilNs = Math.max(
      this.#sendingUntilNs + this.latencyNs,
      Math.max(leavesNs + this.latencyNs, to.#receivingUntilNs) + to.#wireNs(start, end),
    );
    return to.#receivingUntilNs;
  }

  /** Rounded so that the parts of a message add up to its whole. */
  #wireNs(start: number, end: number): number {
    if (end === 0 || this.#nsPerByte === 0) return 0;
    return Math.ceil(end * this.#nsPerByte) - Math.ceil(start * this.#nsPerByte);
  }
}
