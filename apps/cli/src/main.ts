import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { addAdapters } from "./commands/adapters/command.ts";
import { addAnalyze } from "./commands/analyze/command.ts";
import { addConform } from "./commands/conform/command.ts";
import { addExplain } from "./commands/explain/command.ts";
import { addShow } from "./commands/show/command.ts";
import { addSimulate } from "./commands/simulate/command.ts";
import { addTune } from "./commands/tune/command.ts";
import { refuseToPrintIntoInput } from "./flags/inputs.ts";
import { EXIT_BAD_INPUT, isUsersError, UsageError } from "./output/exit.ts";
import { printError, watchOutputErrors } from "./output/print.ts";

const program = new Command("ndkpi")
  .description(
    "See what CQ interrupt moderation does to RDMA traffic, without Windows or an adapter.",
  )
  .version(version)
  .exitOverride()
  .hook("preAction", (_, command) => refuseToPrintIntoInput(command))
  .configureOutput({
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

Exit status: 0 done, 1 the answer is no or "cannot tell", 2 bad flags or input.`,
  );

for (const addCommand of [
  addTune,
  addSimulate,
  addAnalyze,
  addExplain,
  addAdapters,
  addConform,
  addShow,
])
  addCommand(program);

watchOutputErrors();
try {
  await program.parseAsync();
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
}
