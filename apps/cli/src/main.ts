import { discardUnfinishedFiles } from "./output/files.ts";
import { watchOutputErrors } from "./output/print.ts";
import { runProgram } from "./program.ts";

watchOutputErrors();
// A signal ends the process in the middle of a command.
process.on("exit", discardUnfinishedFiles);
void runProgram(process.argv.slice(2));
