import type { SimulatedHost } from "@ndkpi/provider";
import { pauseNs } from "../inference/lanes.ts";
import type { Program } from "../inference/program.ts";
import { latencyOf } from "../inference/requests.ts";
import type { Part, Stretch } from "./load.ts";

/** What the players of one run share. */
export interface Stage {
  readonly host: SimulatedHost;
  readonly program: Program;
  readonly windows: Uint32Array;
  /** When the run began. */
  readonly originNs: number;
  /** What the host takes to react to a completion with no moderation. */
  readonly reactionNs: number;
  submit(player: Player, request: number): void;
}

/** A paced client that has fallen behind reacts within this share of a request's latency. */
const CATCH_UP = 0.05;

/** Issues one lane's requests in their order, each once what it waited for has been handled. */
export class Player {
  readonly part: Part;
  readonly #stage: Stage;
  /** When each of the latest completions was done with. */
  readonly #handledAtNs: Float64Array;
  #handled = 0;
  #issued = 0;
  #stretchesBegun = 1;
  #stretch: Stretch;
  #place: number;
  #isBlocked = false;

  constructor(stage: Stage, part: Part) {
    this.part = part;
    this.#stage = stage;
    this.#stretch = part.stretches[0] as Stretch;
    this.#place = this.#stretch.first;
    this.#handledAtNs = new Float64Array((part.users ?? part.mostInFlight) + 1);
  }

  /** Whether it has issued its last request. */
  get isDone(): boolean {
    return this.#issued === this.part.size;
  }

  onHandled(doneNs: number): void {
    this.#handledAtNs[this.#handled++ % this.#handledAtNs.length] = doneNs;
    if (this.#isBlocked) this.scheduleNext();
  }

  scheduleNext(): void {
    if (this.isDone) return;
    const atNs = this.#dueNs();
    this.#isBlocked = atNs === Infinity;
    const { host } = this.#stage;
    if (!this.#isBlocked) host.after(Math.max(0, atNs - host.nowNs), this.#issue);
  }

  readonly #issue = (): void => {
    const request = this.#stage.program.lanes.byIssue[this.#place++] as number;
    this.#issued++;
    if (this.#place === this.#stretch.end && !this.isDone) {
      this.#stretch = this.part.stretches[this.#stretchesBegun++] as Stretch;
      this.#place = this.#stretch.first;
    }
    this.#stage.submit(this, request);
    this.scheduleNext();
  };

  /** Infinity while the next request still waits for a completion. */
  #dueNs(): number {
    const { program, windows, originNs, reactionNs } = this.#stage;
    const { requests, lanes } = program;
    const { part } = this;
    const stretch = this.#stretch;
    const place = this.#place;
    const request = lanes.byIssue[place] as number;
    const scheduledNs =
      originNs + ((requests.issuedNs[request] as number) - stretch.originNs) / part.scale;
    if (part.client === "free") return scheduledNs;

    const window = part.client === "waits" ? (windows[place] as number) : part.mostInFlight;
    const needed = this.#issued + 1 - Math.ceil(window * part.scale);
    if (needed <= 0) return scheduledNs;
    if (needed > this.#handled) return Infinity;
    const handledNs = this.#handledAtNs[(needed - 1) % this.#handledAtNs.length] as number;
    // The recording holds its own host's reaction, which this host's replaces.
    const recordedNs = Math.min(
      pauseNs(requests, lanes, part, place, window) || 0,
      stretch.lengthNs,
    );
    const ownPauseNs = Math.max(0, recordedNs - reactionNs);
    if (part.client === "waits") return handledNs + ownPauseNs;
    const catchUpNs = Math.min(ownPauseNs, Math.floor(CATCH_UP * latencyOf(requests, request)));
    return Math.max(scheduledNs, handledNs + catchUpNs);
  }
}
