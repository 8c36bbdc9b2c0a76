import { TIME_UNITS } from "@ndkpi/trace/internal";
import { type Command, Option } from "commander";

/** The flags of every command that reads a recording. */
export function addReadingFlags(command: Command, formats: readonly string[]): void {
  command
    .addOption(
      new Option(
        "--format <name>",
        "the file's format (default: detected from its content)",
      ).choices(formats),
    )
    .addOption(
      new Option(
        "--time-unit <unit>",
        "the unit of the file's times, if the file does not say",
      ).choices(TIME_UNITS),
    )
    .addOption(
      new Option(
        "--decimal <mark>",
        "the file's decimal mark, if 1,234 could be read two ways",
      ).choices(["point", "comma"]),
    )
    .option("--skip-damaged", "skip the damaged or cut-off parts of the file, and use the rest");
}

/** A reader's first argument, and the name for its messages. */
export function inputFrom(path: string): {
  input: string | AsyncIterable<Uint8Array>;
  name: string;
} {
  return path === "-"
    ? { input: process.stdin, name: "standard input" }
    : { input: path, name: path };
}
