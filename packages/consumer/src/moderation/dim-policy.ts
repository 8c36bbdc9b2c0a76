import type { ModerationSettings } from "@ndkpi/types";
import type { ModerationPolicy } from "./moderation-policy.ts";

const INTERVALS_US = [1, 1, 2, 2, 4, 16, 16, 32, 32];
const COUNTS = [1, 4, 4, 8, 8, 8, 16, 16, 32];
const RUNS_PER_SAMPLE = 64;
const SIGNIFICANT_PERCENT = 10;
/** A level is worth keeping only while a run takes more than half a completion for each level. */
const RATIO_PER_LEVEL = 50;

interface Sample {
  /** Completions a millisecond. */
  readonly rate: number;
  /** Completions in a hundred runs. */
  readonly ratio: number;
}

/** Makes the decisions of Linux's dynamic interrupt moderation for RDMA: it climbs nine levels while that helps. */
export class DimPolicy implements ModerationPolicy {
  readonly initial: ModerationSettings = settingsAt(0);
  #level = 0;
  #direction = 1;
  #previous: Sample = { rate: 0, ratio: 0 };
  #openedNs: number | null = null;
  #runs = 0;
  #completions = 0;

  /** From 0, which is off, to 8. */
  get level(): number {
    return this.#level;
  }

  onHandlerRun(completions: number, nowNs: number): ModerationSettings | null {
    if (this.#openedNs === null) {
      this.#open(nowNs);
      return null;
    }
    this.#completions += completions;
    const elapsedUs = Math.floor((nowNs - this.#openedNs) / 1000);
    if (++this.#runs < RUNS_PER_SAMPLE || elapsedUs === 0) return null;

    const rate = Math.ceil((1000 * this.#completions) / elapsedUs);
    const runRate = Math.ceil((1000 * RUNS_PER_SAMPLE) / elapsedUs);
    const before = this.#level;
    this.#decide({ rate, ratio: Math.floor((100 * rate) / runRate) });
    // A sample must not straddle a change, so after one the next run opens it.
    this.#open(this.#level === before ? nowNs : null);
    return this.#level === before ? null : settingsAt(this.#level);
  }

  #open(nowNs: number | null): void {
    this.#openedNs = nowNs;
    this.#runs = 0;
    this.#completions = 0;
  }

  #decide(sample: Sample): void {
    const previous = this.#previous;
    const trend =
      previous.rate === 0
        ? 0
        : trendOf(sample.rate, previous.rate) || trendOf(sample.ratio, previous.ratio);
    this.#previous = sample;
    if (trend === 0) {
      if (sample.ratio <= RATIO_PER_LEVEL * this.#level) this.#level = 0;
      return;
    }
    this.#direction *= trend;
    if (this.#level + this.#direction in COUNTS) this.#level += this.#direction;
    else this.#direction *= -1;
  }
}

/** 1 for better, -1 for worse, 0 for much the same. */
function trendOf(value: number, previous: number): number {
  const differs =
    previous !== 0 &&
    Math.floor((100 * Math.abs(value - previous)) / previous) > SIGNIFICANT_PERCENT;
  return differs ? Math.sign(value - previous) : 0;
}

function settingsAt(level: number): ModerationSettings {
  return { intervalUs: INTERVALS_US[level] as number, count: COUNTS[level] as number };
}
