const UNITS_NS = [
  ["s", 1e9],
  ["ms", 1e6],
  ["µs", 1e3],
] as const;

/** A time for a message. Four digits, so that one just past a limit does not read as the limit. */
export function inWords(ns: number): string {
  const [unit, size] = UNITS_NS.find(([, each]) => ns >= each) ?? ["ns", 1];
  return `${Number((ns / size).toPrecision(4))} ${unit}`;
}

export function percent(share: number): string {
  return share < 1e-4 ? "under 0.01%" : `${Number((100 * share).toPrecision(2))}%`;
}
