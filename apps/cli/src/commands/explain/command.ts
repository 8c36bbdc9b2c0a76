import { explain } from "@ndkpi/experiment";
import type { Command } from "commander";
import { addAdapterFlags, type MachineFlags, profileFrom } from "../../flags/machine.ts";
import { addSettingsFlags, moderationFrom, type SettingsFlags } from "../../flags/settings.ts";
import { EXIT_ANSWER_IS_NO } from "../../output/exit.ts";
import { printResult } from "../../results/print.ts";

interface Flags extends SettingsFlags, MachineFlags {
  json?: boolean;
}

const EXAMPLES = `
Examples:
  ndkpi explain --interval 5000 --count 16 --adapter mlx5
  ndkpi explain --interval max --count 128 --cq-depth 64`;

export function addExplain(program: Command): void {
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
  printResult({ command: "explain", ...explanation }, flags);
  if (!explanation.effective) process.exitCode = EXIT_ANSWER_IS_NO;
}
