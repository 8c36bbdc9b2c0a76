import type { Diagnostics } from "../diagnostics/diagnostics.ts";
import { quote } from "../diagnostics/wording.ts";

const ETL: string =
  "This is a Windows event trace log (ETL). Convert pktmon's packets with: pktmon etl2pcap FILE --out out.pcapng. Convert interrupts with: xperf -i FILE -o out.txt -a dumper";
const EDITCAP: string = "Convert it with: editcap FILE out.pcapng";

const hexOf = (text: string): string => Buffer.from(text, "latin1").toString("hex");

/** Binary formats that ndkpi does not read, by a pattern for their first bytes in hexadecimal. */
const UNREAD: readonly [start: string, problem: string][] = [
  [
    // After the 72 bytes that head a buffer comes the mark of the log's own header, for 32 or 64 bits.
    "00.{142}..000[12]c0",
    ETL,
  ],
  [
    "0[67]746165|6561740[67]",
    "This is blktrace's binary output. Convert it with: blkparse -i FILE -o out.txt",
  ],
  [
    `170844${hexOf("tracing")}`,
    "This is trace-cmd's binary file (trace.dat). Convert it with: trace-cmd report -t -i FILE > out.txt",
  ],
  [
    hexOf("PERFILE2"),
    "This is perf's binary file. Convert it with: perf script --ns -i FILE > out.txt",
  ],
  [`${hexOf("GMBU")}0.`, `This is a capture by Microsoft's Network Monitor. ${EDITCAP}`],
  [hexOf("snoop\0"), `This is a capture by snoop. ${EDITCAP}`],
  ["504b0304", "This is a zip archive or a workbook. Unpack it, or save the sheet as CSV."],
  [
    "00.{6}28b52ffd",
    "This is an OpenTelemetry Collector's file whose messages are each compressed with zstd. Export it again without the compression setting.",
  ],
  ["28b52ffd|fd377a58", "This file is compressed, but not with gzip. Decompress it first."],
  ["fffe0000|0000feff", "This is UTF-32 text. Save it as UTF-8."],
];

export function refuseUnreadFormat(head: Buffer, diagnostics: Diagnostics): void {
  const start = head.toString("hex", 0, 80);
  const known = UNREAD.find(([pattern]) => new RegExp(`^(${pattern})`).test(start));
  if (known) throw diagnostics.error(known[1]);
}

/** For a file that is no text, and that no reader has taken. */
export function refuseBinary(head: Buffer, diagnostics: Diagnostics): never {
  refuseUnreadFormat(head, diagnostics);
  // An ETL file has no signature, and its first buffer need not hold the log's header.
  const isEtl = /\.etl$/i.test(diagnostics.file);
  throw diagnostics.error(isEtl ? ETL : "This is a binary file, not text. Check the path.");
}

/** Jaeger's own JSON, as its UI downloads it, and the error that its API gives in place of a trace. */
export function refuseClassicJaeger(head: readonly string[], diagnostics: Diagnostics): void {
  const start = head.slice(0, 200).join("");
  const error = /^\s*\{\s*"error"\s*:.*?"message"\s*:\s*"([^"]*)/.exec(start)?.[1];
  if (error) throw diagnostics.error(`This is no trace, but a server's error: ${quote(error)}.`);
  if (!/^\s*[[{]/.test(start) || !/"traceID"\s*:/.test(start)) return;
  throw diagnostics.error(
    "This is Jaeger's classic JSON, which is not OTLP. Fetch the trace as OTLP with: curl JAEGER_URL/api/v3/traces/TRACE_ID > out.json",
  );
}
