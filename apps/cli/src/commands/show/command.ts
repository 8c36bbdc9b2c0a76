import type { Command } from "commander";
import type { Subcommand } from "../../flags/subcommand.ts";
import { printResult, type ResultKind, type View } from "../../results/result.ts";
import { openResult, whatWasPrinted } from "./open.ts";

type Flags = View & { json?: boolean };

const EXAMPLES = `
Examples:
  ndkpi tune --poisson 500000 --max-p99-us 50 --json > result.json
  ndkpi show result.json

Exit status: 0 the file opened, whatever its answer; 2 it did not.`;

export const showCommand: Subcommand = { add };

function add(program: Command, kinds: readonly ResultKind[]): void {
  program
    .command("show")
    .description("print a stored result again")
    .argument("<file>", whatWasPrinted(kinds))
    .optionsGroup("Output:")
    .option("--json", "print the stored object, instead of its table")
    .option("--all-sources", "list every source of an analysis, not only the busiest")
    .addHelpText("after", EXAMPLES)
    .action((path: string, flags: Flags) => run(path, flags, kinds));
}

async function run(path: string, flags: Flags, kinds: readonly ResultKind[]): Promise<void> {
  const { kind, result, stored } = await openResult(path, kinds);
  await printResult(kind, flags.json ? stored : result, flags);
}
