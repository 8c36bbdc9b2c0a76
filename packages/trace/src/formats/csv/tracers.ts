import { stripVTControlCharacters } from "node:util";
import type { Diagnostics } from "../../diagnostics/diagnostics.ts";
import { quote } from "../../diagnostics/wording.ts";
import { isBlankOrComment, isComment, type LineReader } from "../../input/lines.ts";
import { Cells } from "../../tables/cells.ts";
import { namesTime, requestRoleOf, unitInName } from "../../tables/column-names.ts";
import { detectLayout, type Layout, type LayoutHints } from "../../tables/layout.ts";
import { UNIT_EXPONENTS } from "../../time/units.ts";
import type { TableOptions } from "./options.ts";

/** A task beside its process, a latency with its unit glued on, as in LATms, or DTrace's iosnoop. */
const TRACER_HEADER: RegExp =
  /\b(COMM|TASK)\b.*\bPID\b|\b(LAT|LATENCY)[mun]?s\b|\bSTIME\b.*\bDELTA\b/;
/** DTrace's names for the issue and the latency. */
const DTRACE: readonly RegExp[] = [/^STIME\b/, /^DELTA\b/];
const TASK: RegExp = /^(COMM|TASK)$/;
const DEVICE: RegExp = /^(DISK|DEV)$/;
/** What the tracers print among their rows. At its end, bpftrace prints its maps. */
const NOTE: RegExp = /^((Ending tracing|Detaching)\.*$|\[\.\.\.\]$|@\w*[[:])/i;
const LOSS: RegExp = /^\s*(?:WARNING: .*|Possibly )?\blost (\d+) (?:events|samples)/i;
/** Below this, a latency's rounding does not matter to intervals of whole microseconds. */
const FINE_STEP_NS: number = 1000;

/**
 * The layout of a table from biosnoop, iosnoop or a tracer like them; undefined for any other. They
 * print a row when a request completes, with the task that issued it and its latency.
 */
export function tracerLayout(
  lines: readonly string[],
  hints: LayoutHints,
  diagnostics: Diagnostics,
): Layout | undefined {
  const head = lines.map(asPrinted);
  const headerAt = head.findIndex((line) => TRACER_HEADER.test(line) && !isComment(line));
  if (headerAt < 0) return undefined;
  // bcc prints its compiler's warnings first, and they look like anything.
  const titles = head
    .slice(0, headerAt)
    .flatMap((line, at) => (isBlankOrComment(line) ? [] : [{ line: at + 1, cells: [line] }]));
  const body = head.map((line, at) => (at < headerAt && !/^"?sep=/i.test(line) ? "" : line));
  const layout = { ...detectLayout(body, hints), titles };
  const names = layout.header?.cells ?? [];
  const find = (fits: (name: string) => boolean): number | undefined =>
    names.some(fits) ? names.findIndex(fits) : undefined;
  const role = (wanted: string): number | undefined =>
    find((name) => requestRoleOf(name, names) === wanted);
  const [start, delta] = DTRACE.map((pattern) => find((name) => pattern.test(name)));
  const isDtrace = start !== undefined && delta !== undefined;
  const task = find((name) => TASK.test(name));
  const latency = isDtrace ? delta : role("latency");
  if (latency === undefined || layout.header?.line !== headerAt + 1) return undefined;

  const issue = isDtrace ? start : role("issue");
  const time = find((name) => namesTime(name) && name.length > 1 && !requestRoleOf(name, names));
  const completion = role("completion") ?? time;
  if (issue === undefined && completion === undefined && hints.column === undefined) {
    throw diagnostics.error(
      "The table has latencies, but no times. With iosnoop, record with -ts.",
      layout.header?.line,
    );
  }
  const roles = { issue, completion, latency, connection: find((name) => DEVICE.test(name)) };
  if (layout.delimiter !== " " || task === undefined) return { ...layout, roles };
  const numbers = [issue, completion, latency, find((name) => name === "PID")].filter(
    (column): column is number => column !== undefined && column > task,
  );
  const freeText = { column: task, width: names.length, numbers };
  const cells = new Cells(" ", freeText);
  const sample = layout.sample.map(({ line }) => {
    cells.split(head[line - 1] ?? "");
    return { line, cells: cells.all() };
  });
  return { ...layout, roles, freeText, sample };
}

/** Undoes what a terminal or a web page adds to a line that is copied from it. */
function asPrinted(line: string): string {
  return stripVTControlCharacters(line).replace(/^\^C/, "").replaceAll("\u00a0", " ");
}

/** Passes over the lines in which a tracer speaks of itself. */
export function withoutTracerNotes(rows: LineReader, diagnostics: Diagnostics): LineReader {
  let lost = 0;
  return {
    line(copied, number, isUnended) {
      const text = asPrinted(copied);
      const loss = LOSS.exec(text);
      if (loss) lost += Number(loss[1]);
      else if (!NOTE.test(text.trim())) rows.line(text, number, isUnended);
    },
    end() {
      rows.end?.();
      diagnostics.warnOf(lost, "event", "The tracer lost #, so requests are missing.");
    },
  };
}

/** Says what is uncertain in requests that are made from a tracer's latencies. */
export function noteLatencies(
  layout: Layout,
  options: TableOptions,
  diagnostics: Diagnostics,
): void {
  const { latency: column = 0, completion = 0 } = layout.roles ?? {};
  const names = layout.header?.cells ?? [];
  const [name = "", time = ""] = [names[column], names[completion]];
  const isChosen = options.issueColumn ?? options.completionColumn;
  const isKnown = names.some((each) => TASK.test(each)) || requestRoleOf(time, names);
  if (!isChosen && !isKnown && layout.roles?.issue === undefined) {
    diagnostics.warn(
      `${quote(time)} was taken for the completion, as tracers have it. If it is the issue, name it with --issue-column.`,
    );
  }
  const unit = unitInName(name);
  const decimals = layout.sample.map(({ cells }) => cells[column]?.split(/[.,]/)[1]?.length ?? 0);
  const stepNs = unit ? 10 ** (UNIT_EXPONENTS[unit] - Math.max(0, ...decimals)) : 0;
  if (stepNs <= FINE_STEP_NS) return;
  diagnostics.warn(
    `${quote(name)} is in steps of ${(stepNs / 1000).toLocaleString("en-US")} µs, so the times that follow from it are no finer.`,
  );
}
