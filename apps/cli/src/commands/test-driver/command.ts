import type { DriverOptions, DriverReport } from "@ndkpi/driver";
import type { Command } from "commander";
import { adapterOption, profileFrom } from "../../flags/machine.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { checkSeedRange, wholeNumber } from "../../flags/values.ts";
import { loadDriver } from "../../loading/installed.ts";
import { EXIT_ANSWER_IS_NO, EXIT_BAD_INPUT } from "../../output/exit.ts";
import { printErrorLines } from "../../output/print.ts";
import { FORMAT_VERSION, printResult, type Result, type ResultKind } from "../../results/result.ts";
import { addDefine, addFolder, addInterface, addRegistryValue } from "./flags.ts";
import { driverLines } from "./terminal.ts";

interface Flags extends Pick<DriverOptions, "registry" | "faults"> {
  define?: DriverOptions["defines"];
  include?: DriverOptions["includes"];
  interface?: DriverOptions["interfaces"];
  adapter?: string;
  seed: number;
  runs: number;
  json?: boolean;
}

const EXAMPLES = `
It needs clang and lld, version 14 or later.

With files of your own:
  ndkpi test-driver my-driver --interface 12=10.0.0.1 --interface 15=10.0.0.2
  ndkpi test-driver main.c queue.c -I include -D QUEUE_DEPTH=4 --faults --runs 500
  ndkpi test-driver my-driver --seed 37 --runs 1

Exit status: 0 no finding, 1 a finding, 2 bad flags or a driver that does not compile.`;

const kind: ResultKind<Result<"test-driver", DriverReport>> = {
  command: "test-driver",
  lines: driverLines,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const testDriverCommand: Subcommand = { add, kind };

function add(program: Command): void {
  program
    .command("test-driver")
    .description("run a Windows kernel driver, from its C source, under many seeds")
    .argument("<files...>", "the driver's C files; a folder means the C files in it")
    .optionsGroup("Compiler:")
    .option("-D, --define <name[=value]>", "define a macro; repeatable", addDefine)
    .option("-I, --include <folder>", "look for headers here; repeatable", addFolder)
    .optionsGroup("Host:")
    .option(
      "--interface <index=address>",
      "an adapter, and an IP address of it; repeatable (default: 1=10.0.0.1 and 2=10.0.0.2)",
      addInterface,
    )
    .addOption(adapterOption())
    .option(
      "--registry <path=value>",
      "a value under the driver's key, such as Parameters/Port=5000; repeatable",
      addRegistryValue,
    )
    .optionsGroup("Runs:")
    .option("--runs <n>", "how many seeds", wholeNumber(1), 100)
    .option("--seed <n>", "the first seed", wholeNumber(0), 1)
    .option("--faults", "also let allocations and NDK calls fail, and adapters and links break")
    .optionsGroup("Output:")
    .option("--json", "print one JSON object")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { define, include, registry, seed, runs, faults, json } = flags;
  checkSeedRange(seed, runs);
  const adapter = await profileFrom(flags.adapter);
  const { BuildError, DriverFailure, testDriver } = await loadDriver();
  const report = await testDriver({
    files,
    defines: define,
    includes: include,
    interfaces: flags.interface,
    adapter,
    registry,
    seed,
    runs,
    faults,
  }).catch((error: unknown) => {
    if (error instanceof DriverFailure) return error.report;
    if (!(error instanceof BuildError)) throw error;
    printErrorLines(error.message.split(/\r?\n/));
    process.exitCode = EXIT_BAD_INPUT;
  });
  if (!report) return;
  await printResult(
    kind,
    { command: "test-driver", formatVersion: FORMAT_VERSION, ...report },
    { json },
  );
  if (report.failures.length > 0) process.exitCode = EXIT_ANSWER_IS_NO;
}
