import { analysisLines } from "../commands/analyze/terminal.ts";
import { conformanceLines } from "../commands/conform/terminal.ts";
import { explanationLines } from "../commands/explain/terminal.ts";
import { simulatedLines } from "../commands/simulate/terminal.ts";
import { tunedLines } from "../commands/tune/terminal.ts";
import { printJson, printLines, printWarnings } from "../output/print.ts";
import type { Result } from "./result.ts";

export function printResult(result: Result, { json }: { json?: boolean }): void {
  if (json) printJson(result);
  else printLines(linesOf(result));
  // An explanation's warnings are part of its answer.
  if (result.command !== "explain" && result.command !== "conform") printWarnings(result.warnings);
}

function linesOf(result: Result): string[] {
  switch (result.command) {
    case "simulate":
      return simulatedLines(result);
    case "tune":
      return tunedLines(result);
    case "analyze":
      return analysisLines(result);
    case "explain":
      return explanationLines(result);
    case "conform":
      return conformanceLines(result);
  }
}
