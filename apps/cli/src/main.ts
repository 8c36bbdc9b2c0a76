import { discardUnfinishedFiles } from "./output/files.ts";
import { runProgram } from "./program.ts";

// A signal ends the process in the middle of a command.
process.on("exit", discardUnfinishedFiles);
void runProgram(process.argv.slice(2));
