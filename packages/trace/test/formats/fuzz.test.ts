import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { OptionError, parseProfile } from "@ndkpi/rnic";
import { InputError, readMeasurements } from "@ndkpi/trace";
import { readJson } from "@ndkpi/trace/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mutations, numRuns, seed } from "../../../../test/support/fuzzing.ts";
import { analyzed } from "../support/analyzing.ts";
import {
  EPOCH_NS,
  ethernet,
  ipv4,
  ipv6,
  numbered,
  pcap,
  pcapng,
  smb2,
  smbConnection,
  smbMessage,
  transportHeader,
  udp,
} from "../support/captures.ts";
import { EVENTS, FTRACE, laidOut, tracefs, WPA, XPERF } from "../support/interrupt-samples.ts";
import {
  erf,
  infiniBand,
  iwarpConnection,
  readRequest,
  readResponse,
  roce,
} from "../support/rdma.ts";
import { read, traffic } from "../support/reading.ts";
import { collectorFile, encoded, jsonLines, LIFE, request, span } from "../support/spans.ts";
import { BIOSNOOP, IOSNOOP } from "../support/tracer-samples.ts";
import { TUNNELS } from "../support/tunnels.ts";

const datagram = udp(1, 4791, transportHeader(4));
const frames = [
  ethernet("8100 0001 0800", ipv4(1, 2, datagram)),
  ethernet("86dd", ipv6(1, 2, datagram)),
  ethernet("8915", ipv6(1, 2, transportHeader(4))),
];
const ng = pcapng();
const PCAP = pcap(frames.map((frame) => [EPOCH_NS, frame]));
const PCAPNG = Buffer.concat([
  ng.section(),
  ng.interface(9, 1),
  ...frames.map((frame) => ng.packet(0, EPOCH_NS, frame)),
  ng.statistics(0, 1),
]);
const { client, server } = smbConnection();
const SMB = pcap(
  [
    client(smbMessage(smb2(1), smb2(2))),
    server(smbMessage(smb2(1, { isResponse: true, isPending: true }))),
    server(smbMessage(smb2(2, { isResponse: true }), smb2(1, { isResponse: true }))),
  ].map((frame, index) => [EPOCH_NS + BigInt(index), frame]),
);
const BLOCK_EVENTS = ["Q R 64 + 16", "X R 64 / 72", "D R 64 + 8", "R R 64 + 8", "C R 64 + 16"]
  .map((event, index) => `8,0 0 ${index} 0.00010000${index} 7 ${event} [0]\n`)
  .join("");
const OTLP = jsonLines(request(LIFE.slice(0, 5)), request(LIFE.slice(5)));
const SPANS = request([span("a", 0, 9), span("a", 2, 5)]);
const PROTOBUF = collectorFile(request(LIFE.slice(0, 5)), request(LIFE.slice(5)));
const ERF = Buffer.concat(
  [0, 2, 4].map((opcode) =>
    erf(21, 5n << 32n, infiniBand(1, 2, transportHeader(opcode, opcode)), { extensions: 1 }),
  ),
);
const TUNNELLED = numbered(Object.values(TUNNELS).map((wrap) => wrap(frames[0])));
const ROCE_READS = numbered([
  roce(1, 2, 0x0c, 5),
  roce(1, 2, 0x0c, 7),
  roce(2, 1, 0x0d, 5),
  roce(2, 1, 0x0f, 6),
  roce(2, 1, 0x10, 7),
]);
function iwarpReads(options) {
  const { start, client, server } = iwarpConnection(options);
  return numbered([
    ...start,
    client.send(readRequest(1, 8), readRequest(2, 8)),
    server.send(readResponse(1, 8), readResponse(2, 8)),
  ]);
}
const TABLE = 'a title\ntime_us;op\n"1,5";r\n2e3;"w\nx"\n1.000,25;r\n';
const RDMA_CORE = laidOut(tracefs, [
  ["1.000000", "cq_modify: cq.id=4 comps=16 usec=50"],
  ["1.000100", "cq_schedule: cq.id=4"],
  ["1.000104", "cq_poll: cq.id=4 requested 16, returned 3"],
]);
const PROFILE =
  '// mine\n{"name": "µ", "maxCount": 64, "linkGbps": 2.5, "sources": {"maxCount": "x"},}';

const arrivals = (options) => async (bytes, skipDamaged) => {
  const times = [...(await read(bytes, { ...options, skipDamaged })).timesNs];
  expect(times[0]).toBe(0);
  expect(times.every(Number.isSafeInteger)).toBe(true);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
};

async function requests(bytes, skipDamaged) {
  const { timesNs, issuedNs = timesNs } = await traffic(bytes, { skipDamaged });
  expect(issuedNs.length).toBe(timesNs.length);
  expect([...issuedNs, ...timesNs].every(Number.isSafeInteger)).toBe(true);
  expect(timesNs.every((ns, at) => ns >= issuedNs[at] && ns >= (timesNs[at - 1] ?? 0))).toBe(true);
}

/** NaN and Infinity do not survive JSON. */
function expectPlainData(result) {
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
}

async function interrupts(bytes, skipDamaged) {
  expectPlainData(await analyzed(bytes, { skipDamaged, activity: true }));
}

async function profile(bytes) {
  expectPlainData(parseProfile(await readJson(Readable.from([bytes]))));
}

async function measurements(bytes) {
  expectPlainData(await readMeasurements(Readable.from([bytes])));
}

test.for([
  ["a list", "# made here\n1.5\n2.25\n1e3\n", arrivals({ timeUnit: "us" })],
  ["a table", TABLE, arrivals()],
  ["UTF-16", Buffer.from(`\ufeff${TABLE}`, "utf16le"), arrivals()],
  ["gzip", gzipSync(TABLE), arrivals()],
  ["ISO 8601", "time\n2025-01-01T00:00:00.5Z\n2025-01-01T00:00:01+00:00\n", arrivals()],
  ["blkparse", "8,0 0 2 0.000100001 0 C R 64 + 8 [0]\n".repeat(3), arrivals()],
  ["an iolog", "fio version 3 iolog\n1 f add\n10 f read 0 4096\n12 f write 0 512\n", arrivals()],
  ["a latency log", "4, 900, 0, 4096, 0\n5, 80, 1, 4096, 0\n", arrivals()],
  ["pcap", PCAP, arrivals({ roceCompletions: true, to: "fd00::2" })],
  ["pcapng", PCAPNG, arrivals({ roceCompletions: true, to: "fd00::2" })],
  ["ERF", ERF, arrivals({ format: "erf", rdmaCompletions: true, to: "lid:2" })],
  ["tunnels", TUNNELLED, arrivals({ to: "10.0.0.2" })],
  ["RoCE reads", ROCE_READS, requests],
  ["iWARP", iwarpReads({}), requests],
  ["iWARP with markers", iwarpReads({ hasMarkers: true }), arrivals({ rdmaCompletions: true })],
  ["biosnoop", BIOSNOOP, requests],
  ["iosnoop", IOSNOOP, requests],
  ["OTLP as arrivals", OTLP, arrivals()],
  ["OTLP protobuf as arrivals", PROTOBUF, arrivals()],
  ["OTLP protobuf as interrupts", PROTOBUF, interrupts],
  [
    "joined runs",
    jsonLines({ result: request(LIFE) }, request(LIFE.slice(0, 4), { "ndk.run.id": "b" })),
    interrupts,
  ],
  ["a table of requests", "issued_us,completed_us,qp\n1.5,9,a\n2,4e0,b\n3,,a\n", requests],
  ["a table of latencies", "end_ms;latency_us\n7,5;20\n7,25;3,5\n", requests],
  ["blkparse as requests", BLOCK_EVENTS, requests],
  ["SMB", SMB, requests],
  ["OTLP as requests", jsonLines(SPANS), requests],
  ["OTLP as interrupts", OTLP, interrupts],
  ["ftrace", FTRACE, interrupts],
  ["perf", laidOut((time, event) => ` swapper  0 [002]  ${time}:  irq:${event}`), interrupts],
  ["rdma_core events", RDMA_CORE, interrupts],
  ["WPA", WPA, interrupts],
  ["xperf", XPERF, interrupts],
  ["a table of events", EVENTS, interrupts],
  ["a capture with no filter", PCAP, arrivals()],
  ["pcapng as requests", PCAPNG, requests],
  ["a latency log as requests", "4, 900, 0, 4096, 0\n5, 80, 1, 4096, 0\n", requests],
  ["OTLP protobuf as requests", collectorFile(SPANS), requests],
  ["one OTLP protobuf message", encoded(request(LIFE)), interrupts],
  ["Tempo's JSON", JSON.stringify({ batches: request(LIFE).resourceSpans }, null, 1), interrupts],
  ["a profile", PROFILE, profile],
  [
    "measurements",
    "interval_us;count;cpu_share;p50_us\n10;max;25%;4,5\n100;8;0,2;\n",
    measurements,
  ],
])(
  "%s, damaged, gives a sound result or our own error",
  { timeout: numRuns * 200 },
  async ([, content, check]) => {
    const file = Buffer.from(content);
    await check(file, false);
    const property = fc.asyncProperty(mutations(file), fc.boolean(), (bytes, skipDamaged) =>
      check(bytes, skipDamaged).catch((error) => {
        if (!(error instanceof InputError || error instanceof OptionError)) throw error;
      }),
    );
    await fc.assert(property, { seed, numRuns });
  },
);
