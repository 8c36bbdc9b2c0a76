import { quote } from "../../diagnostics/wording.ts";
import type { LineReader } from "../../input/lines.ts";
import { loggedFormat, type Reading } from "../../recordings/logged-format.ts";
import { unitInName } from "../../tables/column-names.ts";
import { NamedTable } from "../../tables/named-table.ts";
import { Rows } from "../../tables/rows.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";
import { interpretWindowsEvents, RoutineLog } from "./windows-events.ts";

export const wpa = loggedFormat({
  name: "wpa",
  meaning:
    "Each interrupt is one run of an ISR. Its time is when it reached the CPU, not when the adapter raised it.",
  whenEmpty: "The table has no rows of type Interrupt. Export the DPC/ISR table with its ISRs.",
  recognizes: (head) =>
    head.some((line) => /DPC.ISR.Enter.Time|Duration.\(Fragmented\)/i.test(line)),
  open,
  interpret: interpretWindowsEvents,
});

function open(reading: Reading): LineReader {
  const { head, log, diagnostics } = reading;
  const table = new NamedTable(head);
  const { layout } = table;
  const [enter, type] = [table.find(/^dpcisrentertime/), table.find(/^type$/)];
  if (enter < 0 || type < 0) {
    throw diagnostics.error(
      'A DPC/ISR table needs the columns "DPC/ISR Enter Time" and "Type". Add them in WPA, and export the rows ungrouped.',
      layout.header?.line,
    );
  }
  const fragmented = table.find(/^durationfragmented/);
  const duration = fragmented < 0 ? table.find(/^(exclusive|inclusive)?duration/) : fragmented;
  const durationName = table.names[duration] ?? "";
  const durationUnit = durationName.includes("%") ? undefined : unitInName(durationName);
  const [cpu, vector, message, module, routine, dpcType] = [
    /^cpu$/,
    /^vector$/,
    /^messageindex$/,
    /^module$/,
    /^function$/,
    /^dpctype$/,
  ].map((pattern) => table.find(pattern));
  const { times, numbers } = table.readers(enter, [duration], reading);
  const routines = new RoutineLog(log);

  return new Rows(layout, diagnostics, (cells, line) => {
    if (cells.isEmptyFrom(0)) return;
    const cell = (column: number = -1): string => cells.at(column);
    const [enterCell, typeCell, durationCell] = [cell(enter), cell(type), cell(duration)];
    if (enterCell === "") return diagnostics.skipped("group heading", line);
    const isInterrupt = /^(interrupt|isr)/i.test(typeCell);
    if (!isInterrupt && !/^dpc/i.test(typeCell))
      return diagnostics.damaged(`${quote(typeCell)} is not Interrupt or DPC.`, line);
    const durationNs =
      durationUnit && durationCell !== ""
        ? numbers.durationNs(durationCell, UNIT_EXPONENTS[durationUnit], line)
        : Number.NaN;
    if (durationNs === undefined)
      return diagnostics.damaged(`${quote(durationCell)} is not a duration.`, line);
    const time = times.read(enterCell, line);
    if (!time || /timer/i.test(cell(dpcType))) return;
    routines.add(time, line, {
      isInterrupt,
      cpu: cell(cpu),
      vector: cell(vector),
      messageIndex: cell(message),
      module: cell(module),
      function: cell(routine),
      durationNs,
      repeats: fragmented < 0 ? "copies" : "fragments",
    });
  });
}
