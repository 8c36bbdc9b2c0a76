import assert from "node:assert/strict";
import type { ProviderFixture } from "../fixture/provider.ts";

/** Long enough for a provider's own retries and timeouts. */
const PATIENCE_NS = 120_000_000_000;
/** Covers a request, its answer and a callback on either side. */
const QUIET_TOLERANCES = 4;

/** Lets the fixture's time pass. */
export class Waiting {
  readonly #fixture: ProviderFixture;

  constructor(fixture: ProviderFixture) {
    this.#fixture = fixture;
  }

  get toleranceNs(): number {
    return this.#fixture.toleranceNs;
  }

  /** Delays that put a step before, during and well after something that is under way. */
  get raceDelaysNs(): number[] {
    return [0, 1 / 64, 1 / 16, 1 / 4, 1, 4].map((share) => Math.floor(share * this.toleranceNs));
  }

  sleep(durationNs: number): Promise<void> {
    return new Promise((resolve) => this.#fixture.hosts[0].after(durationNs, resolve));
  }

  /** Waits for so long that whatever is under way has happened. */
  quiet(): Promise<void> {
    return this.sleep(QUIET_TOLERANCES * this.toleranceNs);
  }

  /** Waits until the last moderation settings must hold. */
  settle(): Promise<void> {
    return this.sleep(this.#fixture.settleNs);
  }

  /** As `await ending`, but a provider that never ends it fails with a reason. */
  async endOf<T>(what: string, ending: Promise<T>): Promise<T> {
    let hasEnded = false;
    const watched = ending.finally(() => {
      hasEnded = true;
    });
    await Promise.race([watched, this.until(`the end of ${what}`, () => hasEnded)]);
    return ending;
  }

  async until(what: string, holds: () => boolean): Promise<void> {
    for (let stepNs = this.toleranceNs; !holds(); stepNs *= 2) {
      assert.ok(stepNs < PATIENCE_NS, `Waited in vain for ${what}.`);
      await this.sleep(stepNs);
    }
  }
}
