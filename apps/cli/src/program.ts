import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { COMMANDS } from "./commands/commands.ts";
import { refuseToPrintIntoInput } from "./flags/inputs.ts";
import { EXIT_BAD_INPUT, isUsersError, UsageError } from "./output/exit.ts";
import { discardUnfinishedFiles } from "./output/files.ts";
import { printAside, printError, printText } from "./output/print.ts";

/** The command, with all its subcommands and flags. If `asked` names one, it has only that. */
export function buildProgram(asked = ""): Command {
  const program = new Command("ndkpi")
    .description(
      "See what CQ interrupt moderation does to RDMA traffic, without Windows or an adapter.",
    )
    .version(version)
    .exitOverride()
    .hook("preAction", (_, command) => refuseToPrintIntoInput(command))
    .configureOutput({
      writeOut: printText,
      writeErr: printAside,
      outputError: (text) =>
        printError(
          text
            .replace(/^error: /, "")
            .trim()
            .replaceAll("\n", " "),
        ),
    })
    .addHelpText(
      "after",
      `
Examples:
  ndkpi tune --poisson 500000 --max-p99-us 50
  ndkpi simulate --poisson 500000 --interval 20 --count 16
  ndkpi explain --interval 5ms --adapter mlx5

With files of your own:
  ndkpi tune my-requests.csv --report tune.html
  ndkpi test-driver my-driver

"ndkpi COMMAND --help" lists a command's flags, the common ones first.

Exit status:
  0  done; this includes the advice to leave moderation off
  1  a goal is missed, a setting is refused, the contract is broken, a driver fails, or tune cannot tell
  2  bad flags or input, or an output that failed`,
    );

  const all = [...COMMANDS.values()];
  const kinds = all.flatMap(({ kind }) => kind ?? []);
  const only = COMMANDS.get(asked);
  for (const { add } of only ? [only] : all) add(program, kinds);
  return program;
}

/** Runs one command line, and leaves its exit status in `process.exitCode`. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await buildProgram(args[0]).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    } else if (isUsersError(error)) {
      // An exporter wraps the error of the file that it writes.
      printError((error.cause instanceof UsageError ? error.cause : error).message);
      process.exitCode = EXIT_BAD_INPUT;
    } else {
      throw error;
    }
  } finally {
    discardUnfinishedFiles();
  }
}
