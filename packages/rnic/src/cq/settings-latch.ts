import type { ModerationSettings } from "@ndkpi/types";
import type { AdapterProfile } from "../profiles/profile.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";

/** How an adapter takes new settings. */
export type ApplyTiming = Pick<AdapterProfile, "applyDelayNs" | "applyPolicy">;

/** Holds moderation settings from the call until the hardware applies them. */
export class SettingsLatch {
  readonly #clock: Clock;
  readonly #apply: (settings: ModerationSettings) => void;
  readonly #timer = new Timer("timer", () => this.#finish());
  #applying: ModerationSettings | null = null;
  #next: { settings: ModerationSettings; timing: ApplyTiming } | null = null;

  constructor(clock: Clock, apply: (settings: ModerationSettings) => void) {
    this.#clock = clock;
    this.#apply = apply;
  }

  request(settings: ModerationSettings, timing: ApplyTiming): void {
    if (this.#applying && timing.applyPolicy === "finish") {
      this.#next = { settings, timing };
      return;
    }
    this.stop();
    this.#applying = settings;
    if (timing.applyDelayNs === 0) this.#finish();
    else this.#clock.schedule(this.#timer, this.#clock.nowNs + timing.applyDelayNs);
  }

  stop(): void {
    this.#clock.cancel(this.#timer);
    this.#applying = null;
    this.#next = null;
  }

  #finish(): void {
    const settings = this.#applying as ModerationSettings;
    const next = this.#next;
    this.stop();
    this.#apply(settings);
    if (next) this.request(next.settings, next.timing);
  }
}
