import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { figure, inTurns, ndkpi, scratch, secondsOf, section, times } from "./measure.js";

/** The table of the guide to calibration. */
const MEASURED = `interval_us,count,completions_per_second,interrupts_per_second,cpu_share,p50_us,p99_us
10,max,40000,58600,0.45,33,70
100,max,40000,10000,0.33,93,141
`;
const SIMULATE = "simulate --poisson 40000 --completions 1e6 --interval 10 --work-cost-ns 5000";

export async function run() {
  const path = join(scratch, "measured.csv");
  writeFileSync(path, MEASURED);
  const [fits, runs] = (
    await inTurns(
      [() => ndkpi("calibrate --poisson 40000 --send-completions", path), () => ndkpi(SIMULATE)],
      3,
    )
  ).map(secondsOf);
  section("Calibrating, against simulate of a million such requests", [
    ["two measured settings", figure(fits, "s"), times(fits, runs)],
  ]);
}
