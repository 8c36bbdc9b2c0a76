import { requestColumnFlags } from "../formats/csv/options.ts";
import { table } from "../formats/csv/table.ts";
import { type ArrivalFormat, TRAFFIC_READERS } from "../formats/formats.ts";
import type { ByteInput } from "../input/bytes.ts";
import { asText } from "../input/encoding.ts";
import { headLines, readLines, refuseEmpty } from "../input/lines.ts";
import { refuseClassicJaeger, refuseUnreadFormat } from "../input/unread-formats.ts";
import type { LineFormat } from "../recordings/line-format.ts";
import type { Recording, StreamFormat, Task } from "../recordings/traffic-format.ts";
import { Timeline } from "../time/timeline.ts";
import { checkOptionsApply, type ReadTrafficOptions } from "./options.ts";

export interface NamedRecording extends Recording {
  readonly format: ArrivalFormat;
}

type TrafficTask = Task<ReadTrafficOptions>;
type Stream = StreamFormat<ArrivalFormat, ReadTrafficOptions>;
type Lines = LineFormat<ArrivalFormat, ReadTrafficOptions>;

const READERS: readonly (Stream | Lines)[] = TRAFFIC_READERS;
const STREAM_READERS: Stream[] = READERS.filter((reader) => reader.takes !== "lines");
const LINE_READERS: Lines[] = READERS.filter((reader) => reader.takes === "lines");

/** Hands the bytes to the reader of their format. */
export async function readRecording(bytes: ByteInput, given: TrafficTask): Promise<NamedRecording> {
  const rdmaCompletions = given.options.rdmaCompletions ?? given.options.roceCompletions;
  const task = { ...given, options: { ...given.options, rdmaCompletions } };
  refuseUnreadFormat(bytes.head, task.diagnostics);
  const binary = streamReaderFor(bytes, "bytes", task.options);
  if (binary) return readStream(binary, bytes, task);
  const other = task.options.format && streamReaderFor(bytes, "bytes", {});
  if (other) {
    throw task.diagnostics.error(
      `This file is ${other.names.join(" or ")}, and not ${task.options.format}. Leave out --format.`,
    );
  }
  const text = await asText(bytes, task.diagnostics);
  const reader = streamReaderFor(text, "text", task.options);
  return reader ? readStream(reader, text, task) : readByLine(text, task);
}

function streamReaderFor(
  input: ByteInput,
  takes: Stream["takes"],
  { format }: ReadTrafficOptions,
): Stream | undefined {
  const named = STREAM_READERS.filter(({ names }) => !format || names.includes(format));
  // The last reader of the name that the user gave gets the file, whatever it looks like.
  return named.find(
    (reader) =>
      reader.takes === takes && ((format && reader === named.at(-1)) || reader.recognizes(input)),
  );
}

async function readStream(
  reader: Stream,
  input: ByteInput,
  task: TrafficTask,
): Promise<NamedRecording> {
  const { format, read } = reader.open(input, task);
  checkOptionsApply(task.options, format, task.diagnostics);
  return { format, ...(await read()) };
}

async function readByLine(text: ByteInput, task: TrafficTask): Promise<NamedRecording> {
  const { options, diagnostics } = task;
  refuseEmpty(text, diagnostics);
  const head = headLines(text);
  refuseClassicJaeger(head, diagnostics);
  const timeline = new Timeline(diagnostics, {
    spanRemedy: "Check --time-unit and --time-column, or use a part of the file.",
  });
  // A flag that names a column says that the file is a table.
  const detects = !options.format && !Object.values(requestColumnFlags(options)).some(Boolean);
  const chosen: Lines =
    LINE_READERS.find((reader) =>
      detects
        ? reader.recognizes(head, options)
        : reader.names.some((name) => name === options.format),
    ) ?? table;
  const reading = { ...task, head, timeline };
  if (chosen === table && detects) for (const each of LINE_READERS) each.checkLookalike?.(reading);
  const reader = chosen.open(reading);
  const { format, meaning, tickNs, whenEmpty, lacksRequests } = reader;
  checkOptionsApply(options, format, diagnostics);
  await readLines(text, reader, diagnostics);
  return { format, meaning, tickNs, whenEmpty, lacksRequests, timeline };
}
