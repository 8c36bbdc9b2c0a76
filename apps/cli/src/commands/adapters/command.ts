import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import type { Command } from "commander";
import type { Subcommand } from "../../flags/subcommand.ts";
import { printJson, printLines } from "../../output/print.ts";
import { FORMAT_VERSION } from "../../results/result.ts";
import { adapterLines } from "./terminal.ts";

export const adaptersCommand: Subcommand = { add };

function add(program: Command): void {
  program
    .command("adapters")
    .description("list the built-in adapter profiles and their sources")
    .option("--json", "print one JSON object; each adapter in it is a valid profile file")
    .action(({ json }: { json?: boolean }) => {
      if (json)
        printJson({
          command: "adapters",
          formatVersion: FORMAT_VERSION,
          adapters: BUILT_IN_PROFILES,
        });
      else printLines(adapterLines());
    });
}
