import type { RequestLog } from "../../../../recordings/request-log.ts";
import { NONE } from "../../packets/layer.ts";
import type { Operation } from "../../packets/opcodes.ts";
import { keptMoment, type Moment } from "../../packets/packet.ts";
import { OpenReads } from "../open-reads.ts";
import { psnAhead, SeenPsns } from "./seen-psns.ts";

interface Read extends Moment {
  readonly psn: number;
  /** Whether a part of its response has come. */
  isBegun: boolean;
}

/** The queue pairs of one host that another has asked for a read under one PSN. */
interface Candidates {
  /** The first to be asked is first. */
  readonly queuePairs: Set<QueuePair>;
  /** Once a response has been given to one of them by a guess, the rest are in doubt too. */
  isInDoubt: boolean;
}

/** By PSN. */
export type Asked = Map<number, Candidates>;

/** A connection's limit on reads is stated in 8 bits. */
const MOST_OPEN_READS: number = 256;
/** It bounds the work for one response. */
const MOST_COMPARED: number = 256;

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
  /** Whether any packet to it passed the filter. */
  isKept: boolean = false;
  /** That of its last packet, or NONE. Many RoCE v2 adapters use one port for both directions of a connection. */
  sourcePort: number = NONE;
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
      const candidates = asked.get(read.psn)?.queuePairs;
      candidates?.delete(this);
      if (candidates?.size === 0) asked.delete(read.psn);
    });
    this.#reads.add({ ...keptMoment(moment), psn, isBegun: false });
    const candidates = asked.get(psn) ?? { queuePairs: new Set(), isInDoubt: false };
    candidates.queuePairs.add(this);
    asked.set(psn, candidates);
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
    peer.requests.add(psn, true);
    if (!operation.ends) peer.requests.add(psn + 1, true);
    return operation.ends ? reads.take(index) : undefined;
  }

  end(): void {
    this.#reads?.end();
  }

  /** Only a PSN ties a response to the queue pair that was asked, and several may use the same. */
  #findPeer(candidates: Candidates): void {
    const { queuePairs } = candidates;
    if (this.#peer && !this.isPeerGuessed) {
      if (queuePairs.has(this.#peer)) return;
      this.#peer.#isSomePeer = false;
    }
    const isOnSamePort = (other: QueuePair): boolean => other.sourcePort === this.sourcePort;
    let likeliest: QueuePair | undefined;
    let freeCount = 0;
    for (const each of queuePairs) {
      if (each.#isSomePeer) continue;
      if (!likeliest || (isOnSamePort(each) && !isOnSamePort(likeliest))) likeliest = each;
      if (++freeCount >= MOST_COMPARED || (freeCount > 1 && isOnSamePort(likeliest))) break;
    }
    this.#peer = likeliest ?? (queuePairs.values().next().value as QueuePair);
    candidates.isInDoubt ||= freeCount !== 1;
    this.isPeerGuessed = candidates.isInDoubt;
    this.#peer.#isSomePeer ||= !this.isPeerGuessed;
  }
}
