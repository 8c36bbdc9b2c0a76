import { printable, unicodeEscape } from "../notation/printable.ts";
import { stderr, stdout } from "./outlet.ts";
import { cannotWrite } from "./write-errors.ts";

export function printText(text: string): void {
  try {
    stdout.write(text);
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
  for (const warning of warnings) printAside(`warning: ${printable(warning)}\n`);
}

export function printError(message: string): void {
  printAside(`ndkpi: ${printable(message)}\n`);
}

/** Another program's messages, line for line. */
export function printErrorLines(lines: readonly string[]): void {
  printAside(`${lines.map(printable).join("\n")}\n`);
}

export function printAside(text: string): void {
  try {
    stderr.write(text);
  } catch {
    // There is nowhere left to report it.
  }
}
