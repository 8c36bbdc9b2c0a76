import { MAXULONG, type ModerationSettings } from "@ndkpi/types";
import type { Assumptions } from "../machine/setup.ts";
import { explainSettings } from "../run/explain.ts";
import { keyOf, OFF } from "../tune/goals/point.ts";
import { applicableGrid } from "../tune/search/candidates.ts";
import type { Rig } from "./rig.ts";
import { entriesOf, type RowFigures } from "./row-figures.ts";
import type { Scoring, Trial } from "./scoring.ts";
import { hasFigure, type Row } from "./table.ts";

/** The setting whose measurement would teach the most. */
export interface NextSetting extends ModerationSettings {
  /** By what share the machines that fit about as well disagree on one of its figures; 0 if they agree. */
  readonly disagreement: number;
}

const INTERVALS_US = [2, 5, 10, 20, 50, 100, 200, 500];
const COUNTS = [2, 4, 8, 16, 32];
const MOST_RIVALS = 3;
/** Where rivals agree this closely, it is better to measure far from the rows that there are. */
const NOTICEABLE = 0.02;

/** Null if every candidate has been measured. `rows` are all of the table's. */
export async function nextSetting(
  [best, ...rivals]: readonly [Trial, ...Trial[]],
  rows: readonly Row[],
  { scoring, rig, machine }: { scoring: Scoring; rig: Rig; machine: Assumptions },
): Promise<NextSetting | null> {
  const candidates = candidatesBeside(rows, machine);
  const predict = async (trial: Trial): Promise<RowFigures[]> =>
    (await rig.run(trial, candidates)).map((each) => scoring.modelled(trial, each));
  const [expected, ...others] = await Promise.all(
    [best, ...rivals.slice(0, MOST_RIVALS)].map(predict),
  );

  const scored = candidates.map((settings, at) => {
    const gaps = entriesOf(expected?.[at] ?? {})
      .filter(([figure, value]) => hasFigure(rows, figure) && value > 0)
      .flatMap(([figure, value]) =>
        others.map((other) => Math.abs((other[at]?.[figure] ?? value) / value - 1)),
      );
    const widest = Math.max(0, ...gaps);
    return { ...settings, disagreement: widest < NOTICEABLE ? 0 : widest };
  });
  const remoteness = (settings: ModerationSettings): number =>
    Math.min(...rows.map((row) => distance(row, settings)));
  return (
    scored.sort((a, b) => b.disagreement - a.disagreement || remoteness(b) - remoteness(a))[0] ??
    null
  );
}

/** Counts are offered only to a user who has measured one, since many adapters have none. */
function candidatesBeside(rows: readonly Row[], machine: Assumptions): ModerationSettings[] {
  const counted = rows.find(({ effective }) => effective.mode === "both");
  const settings = [
    OFF,
    ...applicableGrid(INTERVALS_US, [MAXULONG], machine),
    ...(counted ? applicableGrid([counted.intervalUs], COUNTS, machine) : []),
  ];
  const keyFor = (each: ModerationSettings): string =>
    keyOf(each === OFF ? OFF : (explainSettings(each, machine).effective ?? each));
  return settings.filter((each) => !rows.some(({ key }) => key === keyFor(each)));
}

function distance(a: ModerationSettings, b: ModerationSettings): number {
  const gap = (x: number, y: number): number =>
    Math.abs(Math.log((1 + Math.min(x, 1000)) / (1 + Math.min(y, 1000))));
  return gap(a.intervalUs, b.intervalUs) + gap(a.count, b.count) / 4;
}
