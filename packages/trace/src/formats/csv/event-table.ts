import { MAXULONG } from "@ndkpi/types";
import { quote } from "../../diagnostics/wording.ts";
import type { LineReader } from "../../input/lines.ts";
import { TextMemo } from "../../input/text-memo.ts";
import type { Entry, Fields } from "../../recordings/entry-sorter.ts";
import { ARRIVALS_HINT } from "../../recordings/interrupt-format.ts";
import { loggedFormat, type Reading } from "../../recordings/logged-format.ts";
import type { ArmType, SourceEvent } from "../../recordings/source-events.ts";
import { namesTime } from "../../tables/column-names.ts";
import { NamedTable } from "../../tables/named-table.ts";
import { Rows } from "../../tables/rows.ts";
import { withoutZeroFraction } from "../../time/number-style.ts";

const EVENTS = [
  "placed",
  "armed",
  "interrupt",
  "notified",
  "polled",
  "moderated",
  "created",
  "resized",
  "ended",
  "lost",
] as const;
const ARM_TYPES: readonly ArmType[] = ["any", "solicited", "errors"];

const COLUMNS = {
  event: /^event$/,
  source: /^(source|cq|cqid)$/,
  type: /^(arm)?type$/,
  count: /^count$/,
  interval_us: /^intervalus$/,
  applied_after_ns: /^appliedafterns$/,
  depth: /^depth$/,
} as const;

type EventName = (typeof EVENTS)[number];
type Column = keyof typeof COLUMNS;

export const eventTable = loggedFormat({
  name: "events",
  meaning: "The events are as a driver logged them, and latency runs from placement to poll.",
  whenEmpty: `The table has no "armed" or "interrupt" events. ${ARRIVALS_HINT}`,
  recognizes: (head) =>
    head.some((line) => /\bevent\b/i.test(line)) && new NamedTable(head).find(COLUMNS.event) >= 0,
  open,
  interpret: (log, sinkOf) => log.drain((entry) => sinkOf(entry.source)(eventOf(entry))),
});

function open(reading: Reading): LineReader {
  const { head, log, diagnostics } = reading;
  const table = new NamedTable(head);
  const columns = Object.fromEntries(
    Object.entries(COLUMNS).map(([column, pattern]) => [column, table.find(pattern)]),
  ) as Record<Column, number>;
  const timeColumn = table.names.findIndex(namesTime);
  if (timeColumn < 0 || columns.event < 0) {
    throw diagnostics.error(
      'A table of events needs a header with a time and an event, such as "time_ns,event,count,interval_us".',
      table.layout.header?.line,
    );
  }
  if (table.names.findLastIndex(namesTime) !== timeColumn) {
    diagnostics.warn(
      `More than one column could hold the times. The first, ${quote(table.names[timeColumn] as string)}, was read.`,
    );
  }
  const { count, interval_us, applied_after_ns, depth } = columns;
  const { times, numbers } = table.readers(
    timeColumn,
    [count, interval_us, applied_after_ns, depth],
    reading,
  );

  const sources = new TextMemo<number>();
  const rows = new Rows(table.layout, diagnostics, (cells, line) => {
    if (cells.isEmptyFrom(0)) return;
    const cell = (column: Column): string => cells.at(columns[column]);
    const event = eventNamed(cells.at(columns.event));
    if (event === "lost") {
      if (!diagnostics.loss) diagnostics.lost(`Line ${line} says that events were lost.`);
      return;
    }
    const values = valuesOf(event, cell, (text) => numbers.whole(text, line));
    if (typeof values === "string") return diagnostics.damaged(values, line);
    const time = times.read(cells.at(timeColumn), line);
    if (!time) return;
    const name = cell("source");
    const source =
      sources.get(name) ?? sources.keep(name, log.sources.numberOf(sourceName(name), line));
    log.add(time, line, { kind: EVENTS.indexOf(event), source, values });
  });
  return {
    // A row that is cut short fails by itself, unless it is its source that is missing.
    line: (text, number, isUnended) => rows.line(text, number, isUnended && columns.source > 1),
    end: () => rows.end(),
  };
}

/** The list's own string where it can be, since that compares faster than a piece of a line. */
function eventNamed(cell: string): EventName {
  return EVENTS[EVENTS.indexOf(cell as EventName)] ?? (cell.toLowerCase() as EventName);
}

function sourceName(cell: string): string {
  const id = withoutZeroFraction(cell);
  return /^\d*$/.test(id) ? `CQ ${id}`.trim() : cell;
}

/** A row's values, or what is wrong with it. */
function valuesOf(
  event: EventName,
  cell: (column: Column) => string,
  wholeNumber: (text: string) => number,
): Fields["values"] | string {
  const setting = (text: string): number =>
    /^max(ulong)?$/i.test(text) ? MAXULONG : wholeNumber(text);
  const needs = (what: string): string => `The event "${event}" needs ${what}.`;
  switch (event) {
    case "placed":
    case "armed": {
      const type = cell("type").toLowerCase().replace("ndk_cq_notify_", "");
      const index = ARM_TYPES.indexOf((type || "any") as ArmType);
      if (index >= 0 && (event === "armed" || type !== "errors")) return [index, 0, 0];
      const types = event === "armed" ? "any, solicited or errors" : "solicited";
      return needs(`a type that is empty or ${types}, not ${quote(cell("type"))}`);
    }
    case "polled": {
      const count = wholeNumber(cell("count"));
      return count <= MAXULONG ? [count, 0, 0] : needs('a whole number in column "count"');
    }
    case "created":
    case "resized": {
      const depth = wholeNumber(cell("depth"));
      return depth > 0 ? [depth, 0, 0] : needs('a whole number above 0 in column "depth"');
    }
    case "moderated": {
      const [intervalUs, count] = [setting(cell("interval_us")), setting(cell("count"))];
      if (!(intervalUs <= MAXULONG && count <= MAXULONG))
        return needs('a whole number or "max" in the columns "interval_us" and "count"');
      const applied = cell("applied_after_ns");
      if (applied === "" || wholeNumber(applied) >= 0)
        return [intervalUs, count, wholeNumber(applied)];
      return needs('a whole number, or nothing, in column "applied_after_ns"');
    }
    default:
      if (EVENTS.includes(event)) return [0, 0, 0];
      return `${quote(cell("event"))} is not one of the events ${EVENTS.join(", ")}. ${ARRIVALS_HINT}`;
  }
}

function eventOf({ atNs, kind, values: [first, count, appliedAfterNs] }: Entry): SourceEvent {
  const event = EVENTS[kind] as Exclude<EventName, "lost">;
  switch (event) {
    case "placed":
      return { kind: event, atNs, solicited: ARM_TYPES[first] === "solicited" };
    case "armed":
      return { kind: event, atNs, type: ARM_TYPES[first] as ArmType };
    case "polled":
      return { kind: event, atNs, count: first };
    case "moderated": {
      const applied = appliedAfterNs >= 0 && { appliedAfterNs };
      return { kind: event, atNs, intervalUs: first, count, ...applied };
    }
    case "created":
    case "resized":
      return { kind: "sized", atNs, depth: first, isResize: event === "resized" };
    default:
      return { kind: event, atNs };
  }
}
