import type { z } from "zod";
import { printJson, printLines, printWarnings } from "../output/print.ts";

/** The version of what --json prints, and the newest that `show` reads. */
export const FORMAT_VERSION = 1;

/** What a command prints. It holds all that its table shows, so that `show` can print that again. */
export type Result<Command extends string = string, Outcome = unknown> = Outcome & {
  readonly command: Command;
  readonly formatVersion: typeof FORMAT_VERSION;
};

/** The flags that say how much of a result its table shows. */
export interface View {
  readonly allSources?: boolean | undefined;
}

/** How one command's results are printed, and opened again. */
export interface ResultKind<Own extends Result = Result> {
  readonly command: Own["command"];
  lines(result: Own, view: View): string[] | Promise<string[]>;
  /** What goes to standard error. */
  warnings?(result: Own): readonly string[];
  /** The stored shape. Only `show` loads it, so that the other commands start no slower. */
  loadSchema(): Promise<z.ZodType<Own>>;
}

export async function printResult<Own extends Result>(
  kind: ResultKind<Own>,
  result: Own,
  flags: View & { json?: boolean },
): Promise<void> {
  if (flags.json) printJson(result);
  else printLines(await kind.lines(result, flags));
  printWarnings(kind.warnings?.(result) ?? []);
}
