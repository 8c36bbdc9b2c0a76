import { type TuneResult, tune } from "@ndkpi/experiment";
import type { Command } from "commander";
import { showFirst } from "../../flags/common.ts";
import { inputsOf } from "../../flags/inputs.ts";
import { addMachineFlags, type MachineFlags, machineFrom } from "../../flags/machine.ts";
import { addOutputFlags, type OutputFlags } from "../../flags/output.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { EXIT_ANSWER_IS_NO, UsageError } from "../../output/exit.ts";
import { OutputFiles } from "../../output/files.ts";
import { printText, printWarnings } from "../../output/print.ts";
import { withProgress } from "../../output/progress.ts";
import { printResult, type Result, type ResultKind } from "../../results/result.ts";
import { type WithProvenance, withProvenance } from "../../workloads/provenance.ts";
import {
  addWorkloadFlags,
  type WorkloadFlags,
  workloadFrom,
} from "../../workloads/workload-flags.ts";
import { pointsCsv } from "./csv.ts";
import { addSearchFlags, checkCpuGoal, type SearchFlags, searchFrom } from "./flags.ts";
import { tunedPage } from "./page.ts";
import { tunedLines } from "./terminal.ts";

type Flags = WorkloadFlags & SearchFlags & MachineFlags & OutputFlags & { csv?: string | true };

const COMMON_FLAGS = [
  "--max-p99-us",
  "--max-response-p99-us",
  "--current",
  "--robust",
  "--poisson",
  "--adapter",
  "--machine",
  "--report",
  "--json",
];

const EXAMPLES = `
Examples:
  ndkpi tune --poisson 500k --max-p99-us 50us --report tune.html
  ndkpi tune --poisson 500000 --max-interrupts-per-second 20000 --adapter mlx5
  ndkpi tune --in-flight 32 --service-ns 20000 --min-completions-per-second 1e6 --completions 2e4
  ndkpi tune --in-flight 64 --service-ns 10us --work-cost-ns 2500 --most-throughput --completions 5k
  ndkpi tune --poisson 300k --work-cost-ns 2us --queues 8 --cpus 1 --completions 1e4
  ndkpi tune --bursts 300000 --intervals 4,8,16,32 --counts 8,32,max --csv grid.csv

With files of your own:
  ndkpi tune my-requests.csv --report tune.html
  ndkpi tune my-capture.pcap --max-response-p99-us 2ms --robust --current 50us,16
  ndkpi tune my-times.csv --replay closed --in-flight 32`;

const kind: ResultKind<Result<"tune", WithProvenance<TuneResult>>> = {
  command: "tune",
  lines: tunedLines,
  warnings: ({ warnings }) => warnings,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const tuneCommand: Subcommand = { add, kind };

function add(program: Command): void {
  const command = program
    .command("tune")
    .description("say whether to moderate a workload, and with what interval and count");
  addSearchFlags(command);
  addWorkloadFlags(command);
  addMachineFlags(command);
  addOutputFlags(command)
    .option(
      "--csv [file]",
      "write every setting that was tried as CSV; with no file, print it in place of the tables",
    )
    .addHelpText("after", EXAMPLES)
    .action(run);
  showFirst(command, COMMON_FLAGS);
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const printsCsv = flags.csv === true || flags.csv === "-";
  if (printsCsv && flags.json)
    throw new UsageError("--csv and --json cannot both be printed. Give --csv a file.");
  const files = new OutputFiles(inputsOf(command));
  const page = flags.report === undefined ? null : files.open(flags.report);
  const csv = typeof flags.csv === "string" && !printsCsv ? files.open(flags.csv) : null;
  const machine = await machineFrom(flags);
  checkCpuGoal(flags, machine);
  const { workload, recording } = await workloadFrom({ ...flags, file });
  const tuned = await withProgress((onProgress) =>
    tune({ ...machine, ...searchFrom(flags), workload, onProgress }),
  );
  const result = withProvenance(tuned, recording);

  page?.write(tunedPage(result));
  csv?.write(pointsCsv(result));
  await files.commit();
  if (printsCsv) {
    printText(pointsCsv(result));
    printWarnings(result.warnings);
  } else {
    await printResult(kind, { command: "tune", ...result }, flags);
  }
  if (!result.best) process.exitCode = EXIT_ANSWER_IS_NO;
}
