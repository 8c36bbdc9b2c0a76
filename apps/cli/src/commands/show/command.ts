import type { Command } from "commander";
import { printResult } from "../../results/print.ts";

const EXAMPLES = `
Examples:
  ndkpi tune --poisson 500000 --max-p99-us 50 --json > result.json
  ndkpi show result.json

Exit status: 0 the file opened, whatever its answer; 2 it did not.`;

export function addShow(program: Command): void {
  program
    .command("show")
    .description("print a stored result again")
    .argument("<file>", "what simulate, tune, analyze, explain or conform printed with --json")
    .optionsGroup("Output:")
    .option("--json", "print the stored object, instead of its table")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(path: string, flags: { json?: boolean }): Promise<void> {
  // Loaded here, so that the other commands start no slower.
  const { openResult } = await import("./open.ts");
  const { result, stored } = await openResult(path);
  printResult(flags.json ? stored : result, flags);
}
