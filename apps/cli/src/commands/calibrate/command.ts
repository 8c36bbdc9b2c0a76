import { type Calibration, calibrate } from "@ndkpi/experiment";
import { readMeasurements } from "@ndkpi/trace";
import type { Command } from "commander";
import { showFirst } from "../../flags/common.ts";
import { inputsOf } from "../../flags/inputs.ts";
import { addMachineFlags, type MachineFlags, machineFrom } from "../../flags/machine.ts";
import { addOutputFlags, type OutputFlags } from "../../flags/output.ts";
import { inputFrom } from "../../flags/reading.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { threadsOption } from "../../flags/threads.ts";
import { UsageError } from "../../output/exit.ts";
import { OutputFiles } from "../../output/files.ts";
import { jsonText } from "../../output/print.ts";
import { withProgress } from "../../output/progress.ts";
import { printResult, type Result, type ResultKind } from "../../results/result.ts";
import { type WithProvenance, withProvenance } from "../../workloads/provenance.ts";
import {
  addWorkloadFlags,
  type WorkloadFlags,
  workloadFrom,
} from "../../workloads/workload-flags.ts";
import { calibratedPage } from "./page.ts";
import { calibratedLines } from "./terminal.ts";

type Flags = WorkloadFlags & MachineFlags & OutputFlags & { save?: string; threads?: number };

const COMMON_FLAGS = [
  "--save",
  "--poisson",
  "--in-flight",
  "--service-ns",
  "--send-completions",
  "--report",
  "--json",
];

const EXAMPLES = `
The table has the columns interval_us and count, and any of completions_per_second,
interrupts_per_second, cpu_share, p50_us and p99_us. Two rows are enough. Give the workload under
which it was measured.

A cost, an outside latency or a timer origin that you give by flag is held fixed. Those that you
leave out are fitted where they apply: the defaults above are those of tune and simulate.

With files of your own:
  ndkpi calibrate measured.csv --poisson 25000 --send-completions --save machine.json
  ndkpi calibrate measured.csv --in-flight 1 --service-ns 0 --send-completions --both-ends
  ndkpi calibrate measured.csv my-requests.csv --save machine.json --report fit.html
  ndkpi tune --poisson 25000 --machine machine.json`;

const kind: ResultKind<Result<"calibrate", WithProvenance<Calibration>>> = {
  command: "calibrate",
  lines: calibratedLines,
  warnings: ({ warnings }) => warnings,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const calibrateCommand: Subcommand = { add, kind };

function add(program: Command): void {
  const command = program
    .command("calibrate")
    .description("fit the host's costs to what you measured on a real machine")
    .argument(
      "<measurements>",
      'a table with a row for each measured setting, or "-" for standard input',
    )
    .optionsGroup("Fit:")
    .option("--save <machine.json>", "write the fitted machine, for --machine")
    .addOption(threadsOption());
  addWorkloadFlags(command);
  addMachineFlags(command);
  addOutputFlags(command).addHelpText("after", EXAMPLES).action(run);
  showFirst(command, COMMON_FLAGS);
}

async function run(
  table: string,
  file: string | undefined,
  flags: Flags,
  command: Command,
): Promise<void> {
  if (table === "-" && (file ?? flags.arrivals) === "-")
    throw new UsageError("Only one of the two files can come from standard input.");
  const files = new OutputFiles(inputsOf(command));
  const saved = flags.save === undefined ? null : files.open(flags.save);
  const page = flags.report === undefined ? null : files.open(flags.report);
  const machine = await machineFrom(flags);
  const { input, name } = inputFrom(table);
  const { rows, warnings } = await readMeasurements(input, { name, decimal: flags.decimal });
  // --decimal is for the table too, so a generated workload must not refuse it.
  const decimal = (file ?? flags.arrivals) === undefined ? undefined : flags.decimal;
  const { workload, recording } = await workloadFrom({ ...flags, decimal, file });
  const fitted = await withProgress((onProgress) =>
    calibrate({ ...machine, measurements: rows, workload, threads: flags.threads, onProgress }),
  );
  const result = withProvenance(
    { ...fitted, warnings: [...warnings, ...fitted.warnings] },
    recording,
  );

  saved?.write(jsonText(result.machine));
  page?.write(calibratedPage(result, name));
  await files.commit();
  await printResult(kind, { command: "calibrate", ...result }, flags);
}
