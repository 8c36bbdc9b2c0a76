import { OptionError } from "@ndkpi/rnic";
import { Random } from "@ndkpi/rnic/internal";
import { MAX_SEARCHED_COMPLETIONS } from "./limits.ts";
import { type CheckedOpenLoop, meanPauseNs } from "./workload.ts";

const CHUNK_LENGTH = 4096;

/** Writes the times of arrivals `first`, `first + 1`, … into `chunk`. */
type Fill = (chunk: Float64Array, first: number) => void;

/** A workload's arrival times, from 0, one chunk at a time. It can be read once. */
export class Arrivals {
  readonly count: number;
  readonly #fill: Fill;
  readonly #buffer = new Float64Array(CHUNK_LENGTH);
  #made = 0;
  #latestNs = 0;

  constructor(workload: CheckedOpenLoop, seed: number) {
    this.count = countOf(workload);
    this.#fill = fillerFor(workload, new Random(seed));
  }

  /** Each chunk overwrites the one before. */
  *chunks(): Generator<Float64Array> {
    while (this.#made < this.count) yield this.#nextChunk();
  }

  /** The time of the last arrival; Infinity until its chunk is read. */
  get lastNs(): number {
    return this.#made < this.count ? Infinity : this.#latestNs;
  }

  /** The time of the last arrival. It uses up whatever was not read. */
  spanNs(): number {
    while (this.#made < this.count) this.#nextChunk();
    return this.#latestNs;
  }

  #nextChunk(): Float64Array {
    const chunk = this.#buffer.subarray(0, Math.min(CHUNK_LENGTH, this.count - this.#made));
    this.#fill(chunk, this.#made);
    this.#made += chunk.length;
    this.#latestNs = chunk[chunk.length - 1] as number;
    return chunk;
  }
}

function fillerFor(workload: CheckedOpenLoop, random: Random): Fill {
  switch (workload.kind) {
    case "recording":
      return replayed(workload.timesNs, workload.speedup);
    case "constant":
      return evenlySpaced(1e9 / workload.ratePerSecond);
    case "poisson":
      return inBursts(1, 0, 1e9 / workload.ratePerSecond, random);
    case "bursts":
      return inBursts(workload.burstSize, workload.burstGapNs, meanPauseNs(workload), random);
  }
}

function replayed(timesNs: Float64Array, speedup: number): Fill {
  const originNs = timesNs[0] as number;
  return (chunk, first) => {
    for (let index = 0; index < chunk.length; index++) {
      chunk[index] = Math.round(((timesNs[first + index] as number) - originNs) / speedup);
    }
  };
}

function evenlySpaced(gapNs: number): Fill {
  return (chunk, first) => {
    for (let index = 0; index < chunk.length; index++)
      chunk[index] = Math.round((first + index) * gapNs);
  };
}

function inBursts(size: number, gapNs: number, pauseNs: number, random: Random): Fill {
  // Only the output is rounded, so that the rate holds even when gaps are below a nanosecond.
  let resumeNs = 0;
  return (chunk, first) => {
    let timeNs = resumeNs;
    let leftInBurst = size - (first % size);
    for (let index = 0; index < chunk.length; index++) {
      chunk[index] = Math.floor(timeNs + 0.5);
      if (--leftInBurst > 0) {
        timeNs += gapNs;
      } else {
        timeNs += pauseNs * random.exponential();
        leftInBurst = size;
      }
    }
    resumeNs = timeNs;
  };
}

/**
 * All of a workload's arrivals, checked, from 0, in memory that threads share. Times that are known
 * to be whole and to rise, as a generator's are, can still run out of range.
 */
export function sharedTimes(
  workload: CheckedOpenLoop,
  seed: number,
  isInOrder = workload.kind !== "recording",
): Float64Array {
  const isReady =
    workload.kind === "recording" &&
    workload.speedup === 1 &&
    workload.timesNs[0] === 0 &&
    workload.timesNs.buffer instanceof SharedArrayBuffer;
  const timesNs = isReady ? workload.timesNs : collect(workload, seed);
  if (isInOrder && Number.isSafeInteger(timesNs.at(-1))) return timesNs;
  for (let index = 1; index < timesNs.length; index++) {
    const timeNs = timesNs[index] as number;
    if (timeNs >= (timesNs[index - 1] as number) && Number.isSafeInteger(timeNs)) continue;
    throw new OptionError(
      `Arrivals must be whole nanoseconds, in order, within the virtual clock's 104 days: number ${index + 1} is at ${timeNs}.`,
    );
  }
  return timesNs;
}

function collect(workload: CheckedOpenLoop, seed: number): Float64Array {
  const count = countOf(workload);
  if (count > MAX_SEARCHED_COMPLETIONS)
    throw new OptionError(
      `A search takes at most ${MAX_SEARCHED_COMPLETIONS} completions, not ${count}.`,
    );
  const timesNs = new Float64Array(new SharedArrayBuffer(count * Float64Array.BYTES_PER_ELEMENT));
  const fill = fillerFor(workload, new Random(seed));
  for (let first = 0; first < count; first += CHUNK_LENGTH)
    fill(timesNs.subarray(first, first + CHUNK_LENGTH), first);
  return timesNs;
}

function countOf(workload: CheckedOpenLoop): number {
  return workload.kind === "recording" ? workload.timesNs.length : workload.completions;
}
