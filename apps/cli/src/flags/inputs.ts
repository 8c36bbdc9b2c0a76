import type { Command } from "commander";
import { UsageError } from "../output/exit.ts";
import { isSame, type Place, STDIN, STDOUT, statOf } from "../output/places.ts";
import { builtInProfile } from "./machine.ts";

/** Every file that a command reads. */
export function inputsOf(command: Command): Place[] {
  const { arrivals, adapter, machine, provider } = command.opts<Partial<Record<string, string>>>();
  const profile = adapter === undefined || builtInProfile(adapter) ? undefined : adapter;
  return [...command.args, arrivals, profile, machine, provider]
    .filter((path) => path !== undefined)
    .map((path) => (path === "-" ? STDIN : path));
}

/** A shell's ">>" would have the result spoil the input. */
export function refuseToPrintIntoInput(command: Command): void {
  const input = inputsOf(command).find((each) => statOf(each)?.isFile() && isSame(each, STDOUT));
  if (input === undefined) return;
  throw new UsageError(
    `${input === STDIN ? "The file on standard input" : input} is an input of this command, and standard output goes there too. Redirect it to another file.`,
  );
}
