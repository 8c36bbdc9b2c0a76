import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_OPEN_REQUESTS, MAX_RECORDED_CONNECTIONS, MAX_SPAN_NS } from "../diagnostics/limits.ts";
import { counted } from "../diagnostics/wording.ts";
import { ColumnStore } from "../time/column-store.ts";
import { risingOrder } from "../time/sort-indexes.ts";
import { Timeline } from "../time/timeline.ts";
import type { Timestamp } from "../time/timestamp.ts";

/** Parallel columns in shared memory, in the order of completion. */
export interface Requests {
  readonly timesNs: Float64Array;
  readonly issuedNs: Float64Array;
  readonly connections: Uint32Array;
  readonly meaning: string;
}

type MissingHalf = "issue" | "completion";

/** Gathers a file's requests, at 20 bytes each, and counts those that lack a partner. */
export class RequestLog {
  /** One sentence: what the requests really are. The format's reader sets it. */
  meaning: string = "";
  /** What to do about a completion that comes before its issue. */
  orderRemedy: string = "Record both times with one clock.";
  count: number = 0;
  readonly #diagnostics: Diagnostics;
  readonly #completions: Timeline;
  /** For each era of the timeline. */
  readonly #beside: [ColumnStore<Float64Array>, ColumnStore<Uint32Array>][] = [];
  readonly #numbers: Map<string, number> = new Map();
  readonly #lacking: Map<MissingHalf, { count: number; firstLine: number }> = new Map();
  #open: number = 0;

  constructor(diagnostics: Diagnostics) {
    this.#diagnostics = diagnostics;
    this.#completions = new Timeline(diagnostics, {
      spanRemedy: "Check the unit, or use a part of the file.",
    });
  }

  /** Numbers connections from 0, as they first appear. */
  connection(name: string, line: number): number {
    const known = this.#numbers.get(name);
    if (known !== undefined) return known;
    const number = this.#numbers.size;
    if (number === MAX_RECORDED_CONNECTIONS)
      throw this.#diagnostics.tooMany(MAX_RECORDED_CONNECTIONS, "connection", line);
    // A copy, since a slice would keep its whole piece of the file alive.
    this.#numbers.set(Buffer.from(name, "utf16le").toString("utf16le"), number);
    return number;
  }

  /** Counts the requests that a reader keeps until their completion comes. */
  opened(change: number, line: number): void {
    this.#open += change;
    if (this.#open > MAX_OPEN_REQUESTS)
      throw this.#diagnostics.tooMany(MAX_OPEN_REQUESTS, "open request", line);
  }

  add(completed: Timestamp, latencyNs: number, connection: number, line: number): void {
    if (latencyNs < 0 || latencyNs > MAX_SPAN_NS) {
      const problem =
        latencyNs < 0
          ? `This request completes ${(-latencyNs).toLocaleString("en-US")} ns before it is issued.`
          : "This request's issue and completion are more than 104 days apart.";
      this.#diagnostics.damaged(`${problem} ${this.orderRemedy}`, line, "damaged request");
      return;
    }
    const era = this.#completions.add(completed, line);
    this.#beside[era] ??= [new ColumnStore(Float64Array), new ColumnStore(Uint32Array)];
    const [latencies, connections] = this.#beside[era];
    latencies.push(latencyNs);
    connections.push(connection);
    this.count++;
  }

  /** Counts requests of which the file holds only the other half. */
  lacks(half: MissingHalf, line: number, more: number = 1): void {
    const { count = 0, firstLine = line } = this.#lacking.get(half) ?? {};
    this.#lacking.set(half, { count: count + more, firstLine: Math.min(firstLine, line) });
  }

  /** For a file whose times turn out to say more than its requests. */
  discard(): void {
    this.count = 0;
  }

  /** Undefined if there is no whole request. */
  finish(): Requests | undefined {
    const main = this.count > 0 ? this.#completions.finishUnsorted() : undefined;
    const beside = main && this.#beside[main.era];
    if (!beside) return undefined;
    this.#warnOfHalves();
    const { timesNs } = main;
    const issuedNs = beside[0].drain();
    const connections = beside[1].drain();
    for (let at = 0; at < timesNs.length; at++)
      issuedNs[at] = (timesNs[at] as number) - (issuedNs[at] as number);
    sortRows(timesNs, issuedNs, connections);
    return { timesNs, issuedNs, connections, meaning: this.meaning };
  }

  #warnOfHalves(): void {
    const halves = [...this.#lacking];
    if (halves.length === 0) return;
    const total = halves.reduce((sum, [, { count }]) => sum + count, 0);
    const parts = halves.map(
      ([half, { count, firstLine }]) =>
        `${count.toLocaleString("en-US")} with no ${half} time (${count > 1 ? "the first is " : ""}${this.#diagnostics.place(firstLine)})`,
    );
    this.#diagnostics.warn(
      `Left out ${counted(total, "incomplete request")}: ${parts.join(", and ")}.`,
    );
  }
}

/** Sorts the three columns by the first, in place. */
function sortRows(timesNs: Float64Array, issuedNs: Float64Array, connections: Uint32Array): void {
  if (timesNs.every((timeNs, at) => at === 0 || timeNs >= (timesNs[at - 1] as number))) return;
  const sources = risingOrder(timesNs);
  for (let first = 0; first < sources.length; first++) {
    // Each swap settles one row of the cycle that begins at `first`.
    for (let at = first, from = sources[at] as number; ; at = from, from = sources[at] as number) {
      sources[at] = at;
      if (from === first) break;
      swap(timesNs, at, from);
      swap(issuedNs, at, from);
      swap(connections, at, from);
    }
  }
}

function swap(column: Float64Array | Uint32Array, a: number, b: number): void {
  const held = column[a] as number;
  column[a] = column[b] as number;
  column[b] = held;
}
