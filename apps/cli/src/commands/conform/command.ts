import type { ConformanceResult } from "@ndkpi/testing";
import { type Command, Option } from "commander";
import { adapterOption, profileFrom } from "../../flags/machine.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { checkSeedRange, wholeNumber } from "../../flags/values.ts";
import { loadTesting } from "../../loading/installed.ts";
import { EXIT_ANSWER_IS_NO } from "../../output/exit.ts";
import { FORMAT_VERSION, printResult, type Result, type ResultKind } from "../../results/result.ts";
import { withProviderFrom } from "./provider-module.ts";
import { type ConformOutcome, conformanceLines } from "./terminal.ts";

interface Flags {
  adapter: string;
  provider?: string;
  chaos?: boolean;
  seed: number;
  runs: number;
  json?: boolean;
}

const EXAMPLES = `
The module's default export is a function. For each case it is given { seed, chaos }, and returns
{ hosts, run, toleranceNs, settleNs }. The guide "Check a provider" has a whole module.

Examples:
  ndkpi conform --adapter mlx5
  ndkpi conform --adapter coarse --chaos --runs 5

With files of your own:
  ndkpi conform --adapter my-adapter.json
  ndkpi conform --provider ./my-provider.mjs --json

Exit status: 0 no case failed, 1 a case failed, 2 bad flags or a bad module.`;

const kind: ResultKind<Result<"conform", ConformOutcome>> = {
  command: "conform",
  lines: conformanceLines,
  warnings: ({ warnings = [] }) => warnings,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const conformCommand: Subcommand = { add, kind };

function add(program: Command): void {
  program
    .command("conform")
    .description("check that a provider keeps NDKPI's contract")
    .optionsGroup("Provider:")
    .addOption(adapterOption())
    .addOption(
      new Option("--provider <module>", "a JavaScript file with your own provider").conflicts(
        "adapter",
      ),
    )
    .optionsGroup("Runs:")
    .option("--chaos", "let the provider vary, by seed, in every way that the contract allows")
    .option("--seed <n>", "the first seed", wholeNumber(0), 1)
    .option("--runs <n>", "how many seeds each case runs under", wholeNumber(1), 1)
    .optionsGroup("Output:")
    .option("--json", "print one JSON object, with every case")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run({ adapter, provider, seed, runs, chaos = false, json }: Flags): Promise<void> {
  checkSeedRange(seed, runs);
  const { runConformance, simulatedProvider } = await loadTesting();
  const options = { seed, runs, chaos };
  const result: ConformanceResult =
    provider === undefined
      ? await runConformance(simulatedProvider(await profileFrom(adapter)), options)
      : await withProviderFrom(provider, (own) => runConformance(own, options));

  await printResult(
    kind,
    { command: "conform", formatVersion: FORMAT_VERSION, ...options, ...result },
    { json },
  );
  if (result.failed > 0) process.exitCode = EXIT_ANSWER_IS_NO;
}
