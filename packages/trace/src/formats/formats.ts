// Every format is listed here: its name for --format, and its reader.
import { blkparse } from "./blkparse/blkparse.ts";
import { capture } from "./capture/capture.ts";
import { eventTable } from "./csv/event-table.ts";
import { table } from "./csv/table.ts";
import { fioIolog } from "./fio/iolog.ts";
import { fioLatency } from "./fio/latency-log.ts";
import { ftrace, perf } from "./linux/ftrace.ts";
import { otlpProtobufTraffic, otlpTraffic } from "./otlp/arrivals.ts";
import { otlpInterrupts } from "./otlp/interrupts.ts";
import { wpa } from "./windows/wpa.ts";
import { xperf } from "./windows/xperf.ts";

/** The formats that `readArrivals` reads. */
export const ARRIVAL_FORMATS = [
  "list",
  "csv",
  "tsv",
  "blkparse",
  "fio-iolog",
  "fio-latency",
  "pcap",
  "pcapng",
  "otlp",
  "erf",
] as const;

export type ArrivalFormat = (typeof ARRIVAL_FORMATS)[number];

/** The first reader that recognizes a file reads it. A file that none recognizes is read as a table. */
export const TRAFFIC_READERS = [
  otlpProtobufTraffic,
  capture,
  otlpTraffic,
  fioIolog,
  blkparse,
  fioLatency,
  table,
];

/** The formats that `analyze` reads. "ftrace" includes trace-cmd's reports. */
export const INTERRUPT_FORMATS = ["otlp", "ftrace", "perf", "wpa", "xperf", "events"] as const;

export type InterruptFormat = (typeof INTERRUPT_FORMATS)[number];

/** The first reader that recognizes a file reads it. */
export const INTERRUPT_READERS = [otlpInterrupts, xperf, wpa, eventTable, perf, ftrace];
