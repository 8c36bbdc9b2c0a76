import { type Host, plusOutside } from "../machine/host.ts";
import type { RowFigures } from "./row-figures.ts";
import type { Row } from "./table.ts";

/** What the model does not simulate, but adds to its figures. */
export type Outside = Pick<Host, "outsideP50Ns" | "outsideP99Ns" | "outsideCpuShare">;

export const NO_OUTSIDE: Outside = { outsideP50Ns: 0, outsideP99Ns: 0, outsideCpuShare: 0 };

/** It needs no search: each part that is not `held` is what the measurements have left over. */
export function outsideOf(
  rows: readonly Row[],
  inside: ReadonlyMap<string, RowFigures>,
  held: Partial<Outside>,
  cpus: number,
): Outside {
  /** Makes the figure's relative errors add up to 0. */
  function leftOver(figure: keyof RowFigures): number {
    let [sum, weights] = [0, 0];
    for (const { key, measured } of rows) {
      const [total, part] = [measured[figure], inside.get(key)?.[figure]];
      if (total === undefined || part === undefined) continue;
      sum += (total - part) / total;
      weights += 1 / total;
    }
    return sum > 0 ? sum / weights : 0;
  }
  return {
    outsideP50Ns: held.outsideP50Ns ?? Math.round(1000 * leftOver("p50Us")),
    outsideP99Ns: held.outsideP99Ns ?? Math.round(1000 * leftOver("p99Us")),
    outsideCpuShare:
      held.outsideCpuShare ?? Math.min(1, Math.round((1e4 * leftOver("cpuShare")) / cpus) / 1e4),
  };
}

export function withOutside(inside: RowFigures, outside: Outside, cpus: number): RowFigures {
  const { cpuShare, p50Us, p99Us } = inside;
  const { p50, p99 } = plusOutside(
    { p50: p50Us ?? 0, p99: p99Us ?? 0 },
    { p50: outside.outsideP50Ns / 1000, p99: outside.outsideP99Ns / 1000 },
  );
  return {
    ...inside,
    ...(cpuShare !== undefined && {
      cpuShare: Math.min(cpus, cpuShare + cpus * outside.outsideCpuShare),
    }),
    ...(p99Us !== undefined && { p50Us: p50, p99Us: p99 }),
  };
}
