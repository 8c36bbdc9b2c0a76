import type { RequestLog } from "../../../../recordings/request-log.ts";
import type { Operation } from "../../packets/opcodes.ts";
import { keptMoment, type Moment } from "../../packets/packet.ts";
import { OpenReads } from "../open-reads.ts";
import { psnAhead, SeenPsns } from "./seen-psns.ts";

interface Read extends Moment {
  readonly psn: number;
  /** Whether a part of its response has come. */
  isBegun: boolean;
}

/** By PSN, the queue pairs of one host that another has asked for a read. The first to be asked is first. */
export type Asked = Map<number, Set<QueuePair>>;

/** A connection's limit on reads is stated in 8 bits. */
const MOST_OPEN_READS: number = 256;

/** What a reliable queue pair receives from one host. A packet names only its receiver. */
export class QueuePair {
  readonly name: string;
  /** Requests are numbered by their sender. A response repeats its request's number. */
  readonly requests: SeenPsns = new SeenPsns();
  readonly responses: SeenPsns = new SeenPsns();
  /** Whether the first packet of the message that is arriving passed the filter. */
  isMessageKept: boolean = false;
  /** Whether its peer was chosen among several, for the response that is arriving. */
  isPeerGuessed: boolean = false;
  /** The reads that were asked of it. */
  #reads: OpenReads<Read> | undefined;
  /** The queue pair that answers its reads. */
  #peer: QueuePair | undefined;
  #isSomePeer: boolean = false;

  constructor(name: string) {
    this.name = name;
  }

  ask(psn: number, moment: Moment, asked: Asked, log: RequestLog): void {
    this.#reads ??= new OpenReads(log, MOST_OPEN_READS, (read) => {
      const candidates = asked.get(read.psn);
      candidates?.delete(this);
      if (candidates?.size === 0) asked.delete(read.psn);
    });
    this.#reads.add({ ...keptMoment(moment), psn, isBegun: false });
    asked.set(psn, (asked.get(psn) ?? new Set<QueuePair>()).add(this));
  }

  /** Takes one packet of a read's response. With the last, it returns the read's request. */
  answer(psn: number, operation: Operation, isKept: boolean, asked: Asked): Moment | undefined {
    const candidates = operation.begins && asked.get(psn);
    if (candidates) this.#findPeer(candidates);
    const peer = this.#peer;
    if (!peer) return undefined;
    const reads = peer.#reads as OpenReads<Read>;
    reads.isKept ||= isKept;
    // A response takes one PSN for each of its packets, from the request's on.
    const index = reads.list.findLastIndex((each) => psnAhead(psn, each.psn) >= 0);
    const read = reads.list[index];
    if (!read || (operation.begins && read.psn !== psn && !read.isBegun)) return undefined;
    read.isBegun = true;
    // After a loss, the rest of a read is asked for again under one of these numbers.
    peer.requests.add(psn);
    if (!operation.ends) peer.requests.add(psn + 1);
    return operation.ends ? reads.take(index) : undefined;
  }

  end(): void {
    this.#reads?.end();
  }

  /** Only a PSN ties a response to the queue pair that was asked, and several may use the same. */
  #findPeer(candidates: ReadonlySet<QueuePair>): void {
    if (this.#peer && !this.isPeerGuessed) {
      if (candidates.has(this.#peer)) return;
      this.#peer.#isSomePeer = false;
    }
    const free: QueuePair[] = [];
    for (const each of candidates) if (!each.#isSomePeer && free.push(each) === 2) break;
    this.#peer = free[0] ?? (candidates.values().next().value as QueuePair);
    this.isPeerGuessed = free.length !== 1;
    this.#peer.#isSomePeer ||= !this.isPeerGuessed;
  }
}
