import type { Clue } from "./clues.ts";

/** The settings that the timing suggests. A value is null where the evidence does not show it. */
export interface Estimate {
  readonly intervalUs: number | null;
  readonly count: number | null;
  readonly reason: string;
}

/** A value at which many others gather. */
interface Pile {
  readonly value: number;
  readonly share: number;
}

const MIN_PILE_SIZE: number = 8;
const MIN_CLUES_WITHOUT_PLACEMENTS: number = 30;
/** Times this close, in proportion, count as the same. */
const SLACK: number = 0.01;

/** `busyNs` is how long the host takes over an interrupt, which spaces them out by itself. */
export function estimateSettings(
  clues: readonly Clue[],
  toleranceNs: number,
  busyNs: number,
): Estimate {
  const windows = clues.filter((clue) => clue.deferralNs !== undefined);
  if (windows.length >= MIN_PILE_SIZE) return fromWindows(windows, toleranceNs);
  if (clues.length >= MIN_CLUES_WITHOUT_PLACEMENTS) return fromSpacing(clues, busyNs);
  return noEstimate("There are too few interrupts to show a pattern.");
}

export function noEstimate(reason: string): Estimate {
  return { intervalUs: null, count: null, reason };
}

function fromWindows(clues: readonly Clue[], toleranceNs: number): Estimate {
  const isDeferred = (clue: Clue): boolean => (clue.deferralNs ?? 0) > toleranceNs;
  const isByCount = (clue: Clue): boolean =>
    clue.cause ? clue.cause === "count" : clue.isAtPlacement && clue.held > 1;
  if (!clues.some(isDeferred)) return noEstimate("No interrupt was deferred.");
  const hasCauses = clues.some((clue) => clue.cause);
  const [deferrals, helds] = [sorted(clues, "deferralNs"), sorted(clues, "held")];
  if (!hasCauses && isConstant(deferrals) && isConstant(helds) && at(helds, 0.5) > 1)
    return noEstimate("The load is so even that an interval and a count would look the same.");

  const byTimer = clues.filter((clue) => !isByCount(clue) && clue.cause !== "unmoderated");
  // A timer runs from the window's opening, or from the last interrupt.
  const ceiling = pileAt(sorted(byTimer, "deferralNs"), 0.98, toleranceNs);
  const floor = pileAt(sorted(byTimer.filter(isDeferred), "gapNs"), 0.5, toleranceNs);
  const isFloor = floor && floor.share > Math.max(0.9, ceiling?.share ?? 0);
  const timer = isFloor ? floor : ceiling;
  const isTimer = timer && timer.share > 0.9 && timer.value > toleranceNs;
  const intervalUs = (isTimer && Math.round(timer.value / 1000)) || null;

  const full = pileAt(sorted(clues.filter(isByCount), "held"), 0.98, 0);
  const count = full && full.share > 0.5 ? full.value : null;
  return explained(
    { intervalUs, count },
    `Many ${isFloor ? "gaps between interrupts" : "deferrals"} last ${intervalUs} µs.`,
    `Interrupts come as the CQ reaches ${count} entries.`,
  );
}

function fromSpacing(clues: readonly Clue[], busyNs: number): Estimate {
  const gaps = sorted(clues, "gapNs");
  const batches = sorted(
    clues.filter((clue) => clue.batchSize > 0),
    "batchSize",
  );
  if (isConstant(gaps) && (batches.length === 0 || isConstant(batches))) {
    return noEstimate(
      `Interrupts come every ${Math.round(at(gaps, 0.5) / 1000)} µs, which an even load would cause as well as moderation.`,
    );
  }
  // A timer cuts the gaps off sharply below; a count or chance lets them thin out.
  const floorNs = at(gaps, 0.01);
  const riseNs = at(gaps, 0.25) - floorNs;
  const isSharp = riseNs <= Math.max(SLACK * floorNs, 0.7 * (at(gaps, 0.75) - at(gaps, 0.5)));
  const isBatched = batches.length === 0 || !isConstant(batches);
  const isTimer = isSharp && isBatched && riseNs < floorNs / 4 && floorNs > 2 * busyNs;
  const intervalUs = (isTimer && Math.round(floorNs / 1000)) || null;

  const full = pileAt(batches, 0.98, 0) ?? pileAt(batches, 0.02, 0);
  const isCount = full && full.value > 1 && full.share > 0.5 && !isConstant(gaps);
  const count = isCount ? full.value : null;
  // Under a count, the gaps say how fast batches fill.
  const estimate = explained(
    { intervalUs: count ? null : intervalUs, count },
    `Interrupts are seldom less than ${intervalUs} µs apart, which may include the time to arm the CQ again.`,
    `Most interrupts deliver ${count} completions.`,
  );
  if (!intervalUs && !count) return estimate;
  const caveat =
    "The load itself could cause this pattern: the file does not say when completions arrived.";
  return { ...estimate, reason: `${estimate.reason} ${caveat}` };
}

function explained(found: Omit<Estimate, "reason">, interval: string, count: string): Estimate {
  const reasons = [
    found.intervalUs ? interval : "The interrupts' timing shows no sign of an interval.",
    found.count ? count : "The number of completions per interrupt shows no sign of a count.",
  ];
  return { ...found, reason: reasons.join(" ") };
}

function sorted(
  clues: readonly Clue[],
  key: "gapNs" | "deferralNs" | "held" | "batchSize",
): Float64Array {
  const values = new Float64Array(clues.length);
  let length = 0;
  for (const clue of clues) {
    const value = clue[key];
    if (value !== undefined) values[length++] = value;
  }
  return values.subarray(0, length).sort();
}

function at(values: Float64Array, quantile: number): number {
  return values[Math.floor(quantile * (values.length - 1))] ?? 0;
}

function isConstant(values: Float64Array): boolean {
  return at(values, 0.98) - at(values, 0.02) <= 2 * SLACK * at(values, 0.5);
}

/** The values that lie at a quantile, unless they are too few to be more than chance. */
function pileAt(values: Float64Array, quantile: number, slack: number): Pile | undefined {
  const centre = at(values, quantile);
  const pile = values.filter((value) => Math.abs(value - centre) <= SLACK * centre + slack);
  const share = pile.length / values.length;
  return pile.length >= MIN_PILE_SIZE && share > 0.25 ? { value: at(pile, 0.5), share } : undefined;
}
