import { quote } from "../../diagnostics/wording.ts";
import type { LineReader } from "../../input/lines.ts";
import { TextMemo } from "../../input/text-memo.ts";
import { loggedFormat, type Reading } from "../../recordings/logged-format.ts";
import { Cells, type Delimiter } from "../../tables/cells.ts";
import { NumberCells } from "../../tables/number-cells.ts";
import { Timestamp } from "../../time/timestamp.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";
import { interpretWindowsEvents, RoutineLog } from "./windows-events.ts";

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

/** How many columns one kind of row has, and where each is; -1 if it is absent. */
type Columns = Record<
  "count" | "timeStamp" | "elapsedTime" | "cpu" | "vector" | "messageIndex" | "place",
  number
>;

function columnsIn(header: readonly string[]): Columns {
  const names = header.filter(Boolean).map((name) => name.toLowerCase());
  return {
    count: names.length,
    timeStamp: names.indexOf("timestamp"),
    elapsedTime: names.indexOf("elapsedtime"),
    cpu: names.indexOf("cpu"),
    vector: names.indexOf("vector"),
    messageIndex: names.indexOf("messageindex"),
    place: names.indexOf("image!function"),
  };
}

function open({ options, log, diagnostics }: Reading): LineReader {
  const time = new Timestamp();
  const columnsOf = new Map<boolean, Columns>();
  const routines = new RoutineLog(log);
  const places = new TextMemo<string[]>();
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
    const isInterrupt = (row[1] as string).toLowerCase() === "interrupt";
    cells ??= new Cells(row[2] as Delimiter);
    numbers ??= new NumberCells(row[2] as Delimiter, options.decimal, diagnostics);
    cells.split(text);
    if (/^timestamp$/i.test(cells.at(1))) {
      columnsOf.set(isInterrupt, columnsIn(cells.all()));
      return;
    }
    const columns = columnsOf.get(isInterrupt);
    if (!columns) {
      throw diagnostics.error(
        `No header names the columns of ${row[1]} rows. Keep the lines from BeginHeader to EndHeader.`,
        number,
      );
    }
    const durationNs = numbers.durationNs(cells.at(columns.elapsedTime), UNIT_EXPONENTS.us, number);
    const isWhole = cells.count >= columns.count && durationNs !== undefined;
    if (!isWhole || !numbers.time(cells.at(columns.timeStamp), UNIT_EXPONENTS.us, number, time)) {
      diagnostics.damaged(`${quote(cells.all().join(", "))} is not a whole ${row[1]} row.`, number);
      return;
    }
    const place = cells.at(columns.place);
    const [module = "", routine = ""] =
      places.get(place) ??
      places.keep(place, structuredClone(place).replaceAll('"', "").split("!"));
    routines.add(time, number, {
      isInterrupt,
      cpu: cells.at(columns.cpu),
      vector: cells.at(columns.vector),
      messageIndex: cells.at(columns.messageIndex),
      module,
      function: routine,
      durationNs,
      repeats: "other runs",
    });
  }

  return { line };
}
