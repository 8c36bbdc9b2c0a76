const KEPT_EVENTS = 16;

/** The last few things that happened. Each is put into words only if it is ever shown. */
export class EventLog {
  readonly #events: { atNs: number; describe: () => string }[] = [];

  add(atNs: number, describe: () => string): void {
    if (this.#events.push({ atNs, describe }) > KEPT_EVENTS) this.#events.shift();
  }

  lines(): string[] {
    return this.#events.map(
      ({ atNs, describe }) => `${String(atNs).padStart(10)} ns  ${describe()}`,
    );
  }
}
