import { type SimulateResult, simulate } from "@ndkpi/experiment";
import { type Command, Option } from "commander";
import { showFirst } from "../../flags/common.ts";
import { inputsOf } from "../../flags/inputs.ts";
import { addMachineFlags, type MachineFlags, machineFrom } from "../../flags/machine.ts";
import { addOutputFlags, type OutputFlags } from "../../flags/output.ts";
import { addSettingsFlags, moderationFrom, type SettingsFlags } from "../../flags/settings.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { EXIT_ANSWER_IS_NO } from "../../output/exit.ts";
import { OutputFiles } from "../../output/files.ts";
import { printLines } from "../../output/print.ts";
import { printResult, type Result, type ResultKind } from "../../results/result.ts";
import { type WithProvenance, withProvenance } from "../../workloads/provenance.ts";
import {
  addWorkloadFlags,
  type WorkloadFlags,
  workloadFrom,
} from "../../workloads/workload-flags.ts";
import { simulatedPage } from "./page.ts";
import { runAttributes } from "./run-attributes.ts";
import { simulatedLines } from "./terminal.ts";
import { tracingFrom } from "./tracing.ts";
import { addTracingFlags, type TracingFlags } from "./tracing-flags.ts";

type Flags = WorkloadFlags &
  SettingsFlags &
  MachineFlags &
  TracingFlags &
  OutputFlags & { adaptive?: "dim" };

const COMMON_FLAGS = [
  "--interval",
  "--count",
  "--poisson",
  "--adapter",
  "--machine",
  "--trace",
  "--report",
  "--json",
];
const COMMON_HEADING =
  "Common flags (with neither --interval nor --count, moderation is off; with one, the other is max):";

const EXAMPLES = `
Examples:
  ndkpi simulate --poisson 500000 --interval 20 --count 16
  ndkpi simulate --poisson 1e6 --completions 5e6 --count 32 --adapter mlx5 --json
  ndkpi simulate --in-flight 4 --service-ns 10000 --interval 20 --count 16
  ndkpi simulate --poisson 400k --work-cost-ns 4us --send-completions --queues 8 --cpus 4
  ndkpi simulate --poisson 2e5 --completions 5000 --interval 20 --trace trace.jsonl --report run.html

With files of your own:
  ndkpi simulate my-requests.csv --interval 50us --count 16
  ndkpi simulate my-times.csv --replay open --time-column done --time-unit us --interval 50`;

const kind: ResultKind<Result<"simulate", WithProvenance<SimulateResult>>> = {
  command: "simulate",
  lines: simulatedLines,
  warnings: ({ warnings }) => warnings,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const simulateCommand: Subcommand = { add, kind };

function add(program: Command): void {
  const command = program.command("simulate").description("run one workload under one setting");
  addWorkloadFlags(command);
  addSettingsFlags(command, "Settings that change during the run:");
  command.addOption(
    new Option(
      "--adaptive <policy>",
      "let Linux's adaptive policy, DIM, choose the interval and count",
    ).choices(["dim"]),
  );
  addMachineFlags(command);
  addTracingFlags(command);
  addOutputFlags(command).addHelpText("after", EXAMPLES).action(run);
  showFirst(command, COMMON_FLAGS, COMMON_HEADING);
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  const files = new OutputFiles(inputsOf(command));
  const page = flags.report === undefined ? null : files.open(flags.report);
  const tracing = await tracingFrom(flags, files);
  const machine = await machineFrom(flags);
  const { workload, recording } = await workloadFrom({ ...flags, file });
  const inputs = {
    ...machine,
    workload,
    moderation: moderationFrom(flags),
    adaptive: flags.adaptive,
  };
  const simulated = await simulate({
    ...inputs,
    instrument: tracing
      ? (simulation) => tracing.instrument(simulation, runAttributes(command, inputs))
      : undefined,
    activity: page !== null,
  });
  const result = withProvenance(simulated, recording);

  const delivery = result.effective ? await tracing?.finish() : undefined;
  if (result.effective) {
    page?.write(simulatedPage(result));
    await files.commit();
  } else {
    process.exitCode = EXIT_ANSWER_IS_NO;
  }
  const warnings = [...result.warnings, ...(tracing?.warnings ?? [])];
  await printResult(
    kind,
    { command: "simulate", ...result, warnings, ...(page && { activity: undefined }) },
    flags,
  );
  if (delivery?.failure) throw delivery.failure;
  if (delivery?.receipt && !flags.json) printLines(["", delivery.receipt]);
}
