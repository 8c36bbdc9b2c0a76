import type { Command } from "commander";

export interface OutputFlags {
  json?: boolean;
  report?: string;
}

export const OUTPUT_GROUP = "Output:";

export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup(OUTPUT_GROUP)
    .option("--json", "print one JSON object")
    .option("--report <file.html>", "write a self-contained page with charts");
}
