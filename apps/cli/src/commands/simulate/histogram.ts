import type { HistogramBin } from "@ndkpi/trace";
import { duration, percent, whole } from "../../notation/numbers.ts";
import { table } from "../../output/table.ts";

const BAR_WIDTH = 40;

export function histogram(bins: readonly HistogramBin[]): string[] {
  const total = bins.reduce((sum, { count }) => sum + count, 0);
  const tallest = Math.max(...bins.map(({ count }) => count));
  const rows = bins.map(({ upTo, count }) => [
    `≤ ${duration(upTo)}`,
    whole(count),
    percent(count / total),
    "█".repeat(Math.round((count / tallest) * BAR_WIDTH)) || (count > 0 ? "▏" : ""),
  ]);
  return table(rows, "rrrl");
}
