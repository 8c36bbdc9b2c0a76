import { quote } from "../../diagnostics/wording.ts";
import type { LineReader } from "../../input/lines.ts";
import { loggedFormat, type Reading } from "../../recordings/logged-format.ts";
import { Cells, type Delimiter } from "../../tables/cells.ts";
import { NumberCells } from "../../tables/number-cells.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";
import { interpretWindowsEvents, logRoutine } from "./windows-events.ts";

/** A dump holds many kinds of row. Each kind's first row, in the header, names its columns. */
const ROW: RegExp = /^\s*"?(interrupt|dpc)"? *([,;\t])/i;
const LOST: RegExp = /\b(?:events|buffers) lost: *[1-9]\d*/i;

export const xperf = loggedFormat({
  name: "xperf",
  meaning:
    "Each interrupt is one run of an ISR. Its time is xperf's TimeStamp, which is later than when the adapter raised it.",
  whenEmpty:
    "The dump has no Interrupt rows. Record with xperf -on PROC_THREAD+LOADER+INTERRUPT+DPC.",
  recognizes: (head) =>
    head.some((line) => /^\s*"?(BeginHeader|Interrupt\W+TimeStamp\W+ElapsedTime)/i.test(line)),
  open,
  interpret: interpretWindowsEvents,
});

function open({ options, log, diagnostics }: Reading): LineReader {
  const time = new Timestamp();
  const columnsOf = new Map<string, string[]>();
  let cells: Cells | undefined;
  let numbers: NumberCells | undefined;

  function line(text: string, number: number): void {
    const row = ROW.exec(text);
    if (!row) {
      const lost = diagnostics.loss ? null : LOST.exec(text);
      if (lost) {
        diagnostics.lost(
          `Line ${number} reports ${quote(lost[0])}, so counts are too low. Record with larger buffers.`,
        );
      }
      return;
    }
    const kind = (row[1] as string).toLowerCase();
    cells ??= new Cells(row[2] as Delimiter);
    numbers ??= new NumberCells(row[2] as Delimiter, options.decimal, diagnostics);
    cells.split(text);
    const values = cells.all();
    if (/^timestamp$/i.test(values[1] ?? "")) {
      columnsOf.set(
        kind,
        values.filter(Boolean).map((name) => name.toLowerCase()),
      );
      return;
    }
    const columns = columnsOf.get(kind);
    if (!columns) {
      throw diagnostics.error(
        `No header names the columns of ${row[1]} rows. Keep the lines from BeginHeader to EndHeader.`,
        number,
      );
    }
    const cell = (name: string): string => values[columns.indexOf(name)] ?? "";
    const durationNs = numbers.durationNs(cell("elapsedtime"), UNIT_EXPONENTS.us, number);
    const isWhole = values.length >= columns.length && durationNs !== undefined;
    if (!isWhole || !numbers.time(cell("timestamp"), UNIT_EXPONENTS.us, number, time)) {
      diagnostics.damaged(`${quote(values.join(", "))} is not a whole ${row[1]} row.`, number);
      return;
    }
    const [module = "", routine = ""] = cell("image!function").replaceAll('"', "").split("!");
    logRoutine(log, time, number, {
      isInterrupt: kind === "interrupt",
      cpu: cell("cpu"),
      vector: cell("vector"),
      messageIndex: cell("messageindex"),
      module,
      function: routine,
      durationNs,
      repeats: "other runs",
    });
  }

  return { line };
}
