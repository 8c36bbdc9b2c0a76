import { type Analysis, type AnalyzeOptions, analyze } from "@ndkpi/trace";
import { INTERRUPT_FORMATS } from "@ndkpi/trace/internal";
import { MAXULONG } from "@ndkpi/types";
import type { Command } from "commander";
import { showFirst } from "../../flags/common.ts";
import { inputsOf } from "../../flags/inputs.ts";
import { addOutputFlags, type OutputFlags } from "../../flags/output.ts";
import { addReadingFlags, inputFrom } from "../../flags/reading.ts";
import { addSettingsFlags, moderationFrom, type SettingsFlags } from "../../flags/settings.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { nanoseconds, wholeNumber } from "../../flags/values.ts";
import { EXIT_ANSWER_IS_NO } from "../../output/exit.ts";
import { OutputFiles } from "../../output/files.ts";
import { printWarnings } from "../../output/print.ts";
import { printResult, type Result, type ResultKind, type View } from "../../results/result.ts";
import { printAnalysisJson } from "./json.ts";
import { analysisPage } from "./page.ts";
import { analysisLines } from "./terminal.ts";

type Flags = SettingsFlags &
  OutputFlags &
  View &
  Omit<AnalyzeOptions, "name" | "moderation" | "activity">;

const COMMON_FLAGS = ["--tolerance-ns", "--report", "--all-sources", "--json"];

const EXAMPLES = `
Examples:
  ndkpi simulate --poisson 2e5 --completions 5000 --interval 20 --trace trace.jsonl
  ndkpi analyze trace.jsonl --report trace.html

With files of your own:
  ndkpi analyze my-events.csv --interval 20 --count 16 --tolerance-ns 3000
  trace-cmd report | ndkpi analyze -

Exit status: 0 no breach was found, 1 the contract is broken, 2 bad flags or a bad file.`;

const kind: ResultKind<Result<"analyze", Analysis>> = {
  command: "analyze",
  lines: analysisLines,
  warnings: ({ warnings }) => warnings,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const analyzeCommand: Subcommand = { add, kind };

function add(program: Command): void {
  const command = program
    .command("analyze")
    .description("measure recorded interrupts, and check them against the contract")
    .argument("<file>", 'a recording of interrupts, or "-" for standard input')
    .optionsGroup("The file:");
  addReadingFlags(command, INTERRUPT_FORMATS);
  addSettingsFlags(command, "The contract (these settings replace the recorded ones):");
  command
    .option("--cq-depth <n>", "the CQ's depth, if the file does not say", wholeNumber(1, MAXULONG))
    .option(
      "--tolerance-ns <ns>",
      "how long after it is due an interrupt may be recorded (default: 0)",
      nanoseconds(),
    )
    .option(
      "--settle-ns <ns>",
      "how long new settings may take to come into effect",
      nanoseconds(),
    );
  addOutputFlags(command)
    .option("--all-sources", "list every source, not only the busiest")
    .addHelpText("after", EXAMPLES)
    .action(run);
  showFirst(command, COMMON_FLAGS);
}

async function run(
  path: string,
  { json, report, allSources, interval, count, ...options }: Flags,
  command: Command,
): Promise<void> {
  const files = new OutputFiles(inputsOf(command));
  const page = report === undefined ? null : files.open(report);
  const { input, name } = inputFrom(path);
  const analysis = await analyze(input, {
    ...options,
    name,
    moderation: moderationFrom({ interval, count }),
    activity: page !== null,
  });
  page?.write(analysisPage(analysis, { allSources }));
  await files.commit();

  const sources = analysis.sources.map((source) => ({ ...source, activity: undefined }));
  const result = { command: "analyze" as const, ...analysis, sources };
  if (json) {
    printAnalysisJson(result);
    printWarnings(result.warnings);
  } else await printResult(kind, result, { allSources });
  if (analysis.verdict === "breached") process.exitCode = EXIT_ANSWER_IS_NO;
}
