import { fileURLToPath } from "node:url";
import type { DriverTest } from "./runner/context.ts";
import { Findings } from "./runner/findings.ts";
import { type DriverOptions, settingsFrom } from "./runner/options.ts";
import { faultlessPlan, faultyPlan } from "./runner/plans.ts";
import type { DriverReport } from "./runner/report.ts";
import { DriverFailure } from "./runner/report-text.ts";
import { Run, type Subject } from "./runner/run.ts";
import { build } from "./toolchain/build.ts";
import { MEMORY_PAGES } from "./wasm/layout.ts";
import { wasm } from "./wasm/runtime.ts";

/** Beside both `src` and `dist`. */
export const SHIM_FOLDER = fileURLToPath(new URL("../shim", import.meta.url));

/**
 * Compiles a C driver and runs it once for each seed, under chaos and the verifier. `body` can send
 * it IOCTLs and play its peer. Rejects with a DriverFailure that lists each distinct mistake, or
 * with a BuildError if the driver cannot be built.
 */
export async function testDriver(
  options: DriverOptions,
  body: DriverTest = () => {},
): Promise<DriverReport> {
  const settings = settingsFrom(options);
  const subject = {
    settings,
    body,
    build: await build({ ...settings, shimFolder: SHIM_FOLDER }),
    ram: new wasm.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES }),
  };
  const { seed, faults } = settings;
  const [failures, warnings] = [new Findings(), new Findings()];
  let [runs, ndkCalls, isSlow] = [0, 0, false];
  let cause: unknown;
  while (runs < settings.runs && !isSlow)
    for (const run of await playSeed(subject, seed + runs++)) {
      failures.add(run, run.mistakes);
      warnings.add(run, run.warnings);
      ndkCalls += run.system.dispatch.callCount;
      isSlow = run.clockwork.wasSlow;
      if (run.mistakes.at(-1)?.rule === "test-failed") cause ??= run.cause;
    }

  const report = {
    files: subject.build.files,
    seed,
    runs,
    faults,
    ndkCalls,
    failures: await failures.explain(subject),
    warnings: warnings.all,
  };
  if (report.failures.length > 0) throw new DriverFailure(report, cause);
  return report;
}

/** A run without faults comes first, so that no fault is blamed for what happens anyway. */
async function playSeed(subject: Subject, seed: number): Promise<Run[]> {
  const faultless = await new Run(subject, faultlessPlan(seed)).play();
  if (!subject.settings.faults || faultless.clockwork.wasSlow) return [faultless];
  const plan = faultyPlan(seed, faultless.system.kernel.shortages.counts);
  return [faultless, await new Run(subject, plan).play()];
}
