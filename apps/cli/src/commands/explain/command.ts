import { type Explanation, explain } from "@ndkpi/experiment";
import type { Command } from "commander";
import { addAdapterFlags, type MachineFlags, profileFrom } from "../../flags/machine.ts";
import { addSettingsFlags, moderationFrom, type SettingsFlags } from "../../flags/settings.ts";
import type { Subcommand } from "../../flags/subcommand.ts";
import { EXIT_ANSWER_IS_NO } from "../../output/exit.ts";
import { printResult, type Result, type ResultKind } from "../../results/result.ts";
import { explanationLines } from "./terminal.ts";

interface Flags extends SettingsFlags, MachineFlags {
  json?: boolean;
}

const EXAMPLES = `
Examples:
  ndkpi explain --interval 5000 --count 16 --adapter mlx5
  ndkpi explain --interval max --count 128 --cq-depth 64`;

// It has no `warnings`: an explanation's are part of its answer.
const kind: ResultKind<Result<"explain", Explanation>> = {
  command: "explain",
  lines: explanationLines,
  loadSchema: async () => (await import("./stored.ts")).schema,
};

export const explainCommand: Subcommand = { add, kind };

function add(program: Command): void {
  const command = program
    .command("explain")
    .description("say what a moderation call would do, and why");
  addSettingsFlags(command);
  addAdapterFlags(command);
  command
    .optionsGroup("Output:")
    .option("--json", "print one JSON object")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { timerStart, cqDepth } = flags;
  const adapter = await profileFrom(flags.adapter);
  const explanation = explain({ moderation: moderationFrom(flags), adapter, timerStart, cqDepth });
  await printResult(kind, { command: "explain", ...explanation }, flags);
  if (!explanation.effective) process.exitCode = EXIT_ANSWER_IS_NO;
}
