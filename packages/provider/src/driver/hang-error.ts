const MOST_WAITS_SHOWN = 12;

/** Every consumer waits, and no event is left to wake one. */
export class HangError extends Error {
  override readonly name = "HangError";
  /** Who waits for what. */
  readonly waits: readonly string[];

  /** @internal */
  constructor(headline: string, waits: readonly string[]) {
    const lines = waits.slice(0, MOST_WAITS_SHOWN);
    if (waits.length > lines.length) lines.push(`and ${waits.length - lines.length} more`);
    if (waits.length === 0) {
      lines.push(
        "No simulated object is waited on. If the code awaits real I/O or a real timer, pass that promise to simulation.hold().",
      );
    }
    super([headline, ...lines].join("\n  "));
    this.waits = waits;
  }
}
