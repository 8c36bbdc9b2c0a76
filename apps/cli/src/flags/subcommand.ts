import type { Command } from "commander";
import type { ResultKind } from "../results/result.ts";

/** What a command's folder gives to the list of commands. */
export interface Subcommand {
  /** Declares the command, its flags and its action. `kinds` are those of every command. */
  add(program: Command, kinds: readonly ResultKind[]): void;
  /** Absent if `show` has nothing of this command's to open. */
  readonly kind?: ResultKind;
}
