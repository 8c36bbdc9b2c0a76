import { OptionError } from "@ndkpi/rnic";
import { type Clock, type HardwareCq, Timer } from "@ndkpi/rnic/internal";
import { type NDK_RESULT_EX, NdkOperationTypeReceive, STATUS_SUCCESS } from "@ndkpi/types";

/** Whole nanoseconds in rising order: a list, or a stream of chunks that is read as needed. */
export type Times = readonly number[] | Float64Array | { chunks(): Iterable<Float64Array> };

export interface PlacementOptions {
  /** Added to every time. Default 0. */
  readonly originNs?: number;
  /** Whether the completions match a SOLICITED arm. Default false. */
  readonly solicited?: boolean;
  /** What polling returns. The default is a successful receive whose context is its index. */
  readonly result?: Partial<NDK_RESULT_EX>;
}

/** Places completions on a CQ at given times, with one event however many there are. */
export class PlacementStream {
  readonly #clock: Clock;
  readonly #cq: HardwareCq;
  readonly #chunks: Iterator<Float64Array>;
  readonly #result: NDK_RESULT_EX;
  readonly #solicited: boolean;
  readonly #numbered: boolean;
  readonly #timer = new Timer("placement", () => this.#placeDue());
  #originNs = 0;
  #chunk: Float64Array = new Float64Array(0);
  #index = 0;
  #placed = 0;

  constructor(clock: Clock, cq: HardwareCq, times: Times, options: PlacementOptions) {
    const given = options.result ?? {};
    this.#clock = clock;
    this.#cq = cq;
    this.#chunks = chunksOf(times)[Symbol.iterator]();
    this.#originNs = options.originNs ?? 0;
    this.#solicited = options.solicited ?? false;
    this.#numbered = !("RequestContext" in given);
    this.#result = resultOf(given);
  }

  start(): void {
    if (this.#loadChunk()) this.#clock.schedule(this.#timer, this.#nextNs());
  }

  #placeDue(): void {
    const clock = this.#clock;
    const cq = this.#cq;
    const result = this.#result;
    let nextNs: number;
    do {
      if (this.#numbered) result.RequestContext = this.#placed++;
      cq.place(result, this.#solicited);
      if (++this.#index === this.#chunk.length && !this.#loadChunk()) return;
      nextNs = this.#nextNs();
    } while (clock.skipTo(nextNs));
    clock.schedule(this.#timer, nextNs);
  }

  #nextNs(): number {
    return this.#originNs + (this.#chunk[this.#index] as number);
  }

  #loadChunk(): boolean {
    while (this.#cq.alive) {
      const { done, value } = this.#chunks.next();
      if (done) break;
      if (value.length === 0) continue;
      checkRising(value, this.#clock.nowNs - this.#originNs);
      this.#chunk = value;
      this.#index = 0;
      return true;
    }
    return false;
  }
}

export function resultOf(given: Partial<NDK_RESULT_EX>): NDK_RESULT_EX {
  return {
    Status: given.Status ?? STATUS_SUCCESS,
    BytesTransferred: given.BytesTransferred ?? 0,
    QPContext: given.QPContext,
    RequestContext: given.RequestContext,
    Type: given.Type ?? NdkOperationTypeReceive,
    ProviderErrorCode: given.ProviderErrorCode ?? 0,
    TypeSpecificCompletionOutput: given.TypeSpecificCompletionOutput ?? 0,
  };
}

function chunksOf(times: Times): Iterable<Float64Array> {
  if ("chunks" in times) return times.chunks();
  return [times instanceof Float64Array ? times : Float64Array.from(times)];
}

function checkRising(timesNs: Float64Array, earliestNs: number): void {
  let previousNs = earliestNs;
  for (let index = 0; index < timesNs.length; index++) {
    const timeNs = timesNs[index] as number;
    if (!(timeNs >= previousNs && Math.floor(timeNs) === timeNs)) {
      throw new OptionError(
        `Completion times must be whole nanoseconds, in order and not in the past: ${timeNs} follows ${previousNs}.`,
      );
    }
    previousNs = timeNs;
  }
}
