import { blkparse } from "../formats/blkparse/blkparse.ts";
import { openTable } from "../formats/csv/table.ts";
import { fioIolog } from "../formats/fio/iolog.ts";
import { fioLatency } from "../formats/fio/latency-log.ts";
import type { ByteInput } from "../input/bytes.ts";
import { headLines, readLines } from "../input/lines.ts";
import type { ToolFormat } from "../recordings/line-format.ts";
import type { Recording, Task } from "../recordings/traffic-format.ts";
import { Timeline } from "../time/timeline.ts";
import { checkOptionsApply, requestColumnFlags } from "./options.ts";

const TOOL_FORMATS: readonly ToolFormat[] = [fioIolog, blkparse, fioLatency];

/** Reads a format that has one event on each line: a tool's own, or else a table. */
export async function readText(text: ByteInput, task: Task): Promise<Recording> {
  const { options, diagnostics } = task;
  const head = headLines(text);
  if (text.headIsWhole && head.every((line) => line.trim() === "")) {
    throw diagnostics.error("The file is empty. Check that the recording was written.");
  }
  const timeline = new Timeline(
    diagnostics,
    "Check --time-unit and --time-column, or use a part of the file.",
  );
  const detects = !options.format && !Object.values(requestColumnFlags(options)).some(Boolean);
  const tool = TOOL_FORMATS.find((format) =>
    detects ? format.recognizes(head, options) : format.name === options.format,
  );
  const reading = { ...task, head, timeline };
  if (!tool && detects) for (const each of TOOL_FORMATS) each.checkLookalike?.(reading);
  const reader = (tool?.open ?? openTable)(reading);
  const { format, meaning, tickNs, whenEmpty } = reader;
  checkOptionsApply(options, format, diagnostics);
  await readLines(text, reader, diagnostics);
  return { format, meaning, tickNs, whenEmpty, timeline };
}
