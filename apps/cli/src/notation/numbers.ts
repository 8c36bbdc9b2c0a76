// A page's script imports these, so they import nothing.

const NONE = "–";
const UNITS_NS: [string, number][] = [
  ["s", 1e9],
  ["ms", 1e6],
  ["µs", 1e3],
];
const MOST_DECIMALS = 12;

// Intl would do this, but takes longer to load than a short run takes.
/** With all its digits, less the noise of binary fractions. */
export function exact(value: number): string {
  const text = String(Number.isInteger(value) ? value : Number(value.toPrecision(14)));
  return text.replace(/\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function whole(value: number | null): string {
  return value === null ? NONE : exact(Math.round(value));
}

/** `shown`, or else the value with as many decimals as it takes to show its side of `limit`. */
function besideLimit(value: number, shown: number, limit: number | undefined): number {
  const side = (each: number): number =>
    Math.sign(Number(each.toPrecision(14)) - Number(limit?.toPrecision(14)));
  if (limit === undefined || side(shown) === side(value)) return shown;
  const finer = Array.from({ length: MOST_DECIMALS }, (_, more) => Number(value.toFixed(more + 1)));
  const isCloser = (each: number): boolean => Math.abs(each - value) < Math.abs(shown - value);
  return finer.find((each) => isCloser(each) && side(each) === side(value)) ?? value;
}

/** To three significant digits, or to the unit if it is larger, but never onto or across `limit`. */
export function rounded(value: number | null, limit?: number): string {
  if (value === null) return NONE;
  const shown = value >= 100 ? Math.round(value) : Number(value.toPrecision(3));
  return exact(besideLimit(value, shown, limit));
}

export function percent(share: number | null, limit?: number): string {
  if (share === null) return NONE;
  const shown = besideLimit(100 * share, Number((100 * share).toFixed(1)), limit && 100 * limit);
  return `${Number.isInteger(shown) ? shown.toFixed(1) : shown}%`;
}

/** The largest unit that fits, and its size. */
function timeUnitFor(ns: number): [string, number] {
  return UNITS_NS.find(([, size]) => ns >= size) ?? ["ns", 1];
}

export function duration(ns: number | null, limitNs?: number): string {
  if (ns === null) return NONE;
  const [unit, unitNs] = timeUnitFor(ns);
  return `${rounded(ns / unitNs, limitNs && limitNs / unitNs)} ${unit}`;
}

export function exactDuration(ns: number): string {
  const [unit, unitNs] = timeUnitFor(Math.abs(ns));
  return `${exact(ns / unitNs)} ${unit}`;
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}
