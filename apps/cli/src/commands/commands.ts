import type { Subcommand } from "../flags/subcommand.ts";
import { adaptersCommand } from "./adapters/command.ts";
import { analyzeCommand } from "./analyze/command.ts";
import { calibrateCommand } from "./calibrate/command.ts";
import { conformCommand } from "./conform/command.ts";
import { explainCommand } from "./explain/command.ts";
import { showCommand } from "./show/command.ts";
import { simulateCommand } from "./simulate/command.ts";
import { testDriverCommand } from "./test-driver/command.ts";
import { tuneCommand } from "./tune/command.ts";

/** Every command by its name, in the order of the help. */
export const COMMANDS: ReadonlyMap<string, Subcommand> = new Map([
  ["tune", tuneCommand],
  ["simulate", simulateCommand],
  ["calibrate", calibrateCommand],
  ["analyze", analyzeCommand],
  ["explain", explainCommand],
  ["adapters", adaptersCommand],
  ["conform", conformCommand],
  ["test-driver", testDriverCommand],
  ["show", showCommand],
]);
