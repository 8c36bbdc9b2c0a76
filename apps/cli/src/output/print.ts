import { writeFileSync } from "node:fs";
import { printable, unicodeEscape } from "../notation/printable.ts";
import { EXIT_BAD_INPUT } from "./exit.ts";
import { STDOUT, statOf } from "./places.ts";
import { cannotWrite, isClosedPipe } from "./write-errors.ts";

export function printText(text: string): void {
  if (!statOf(STDOUT)?.isFile()) {
    process.stdout.write(text);
    return;
  }
  // To a file, process.stdout drops in silence whatever a filling disk did not take.
  try {
    writeFileSync(STDOUT, text);
  } catch (error) {
    throw cannotWrite("the result", error);
  }
}

export function printLines(lines: readonly string[]): void {
  printText(`${lines.map(printable).join("\n")}\n`);
}

export function printJson(value: object): void {
  printText(jsonText(value));
}

/** In ASCII, because PowerShell's ">" decodes it by the console's code page, and would garble a µ. */
export function jsonText(value: object): string {
  return `${JSON.stringify(value, null, 2).replace(/[^\n -~]/g, unicodeEscape)}\n`;
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

export function printError(message: string): void {
  process.stderr.write(`ndkpi: ${printable(message)}\n`);
}

/** Another program's messages, line for line. */
export function printErrorLines(lines: readonly string[]): void {
  process.stderr.write(`${lines.map(printable).join("\n")}\n`);
}

/** A reader that has seen enough, such as `head`, is no error. A full disk is. */
export function watchOutputErrors(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error) => {
    if (isClosedPipe(error)) return;
    printError(cannotWrite("the result", error).message);
    process.exitCode = EXIT_BAD_INPUT;
  });
}
