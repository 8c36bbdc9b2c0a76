import type { DriverReport } from "@ndkpi/driver";
import { loadDriver } from "../../loading/installed.ts";

export async function driverLines(report: DriverReport): Promise<string[]> {
  const { reportLines } = await loadDriver();
  const [first] = report.failures;
  const replay =
    first && report.runs > 1 ? [`Replay the first with --seed ${first.seed} --runs 1.`] : [];
  return [...reportLines(report), ...replay];
}
