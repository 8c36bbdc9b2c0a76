import { Chaos } from "../chaos/chaos.ts";
import type { Freedom } from "../chaos/freedoms.ts";
import { Fabric } from "../network/fabric.ts";
import { Clock } from "../time/clock.ts";
import { Broadcast, type Observer } from "./observer.ts";

/** What all machines of a simulation share. */
export class World {
  readonly clock = new Clock();
  readonly fabric = new Fabric(this.clock);
  readonly chaos: Chaos | null;
  readonly #broadcast = new Broadcast();
  #tokenCount = 0;

  constructor(seed: number, freedoms: readonly Freedom[]) {
    this.chaos = freedoms.length > 0 ? new Chaos(seed, freedoms) : null;
  }

  get observer(): Observer {
    return this.#broadcast;
  }

  /**
   * Tokens are scattered, and unique across hosts, so that a wrong one is not valid by luck.
   * @internal
   */
  newToken(): number {
    return Math.imul(++this.#tokenCount, 0x9e3779b1) & 0x3fff_ffff;
  }

  /** Returns a function that removes the observer. */
  observe(observer: Observer): () => void {
    return this.#broadcast.add(observer);
  }
}
