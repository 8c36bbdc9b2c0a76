import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { withLowerableLimits } from "../../../../test/support/lowered-limits.ts";
import {
  EPOCH_NS,
  ethernet,
  ipv4,
  numbered,
  pcapng,
  smb2,
  smbConnection,
  smbMessage,
  udp,
} from "../support/captures.ts";
import { laidOut, tracefs } from "../support/interrupt-samples.ts";
import { roce } from "../support/rdma.ts";
import { jsonLines, LIFE, ours, request, span } from "../support/spans.ts";

const { lower, InputError, analyze, readArrivals, readMeasurements, readTraffic, readJson } =
  await withLowerableLimits(
    new URL("../../src/diagnostics/limits.ts", import.meta.url),
    () => import("../../src/internal.ts"),
  );

const reader =
  (read, options = {}) =>
  (content) =>
    read(Readable.from([Buffer.from(content)]), { name: "in", ...options });
const [arrivals, traffic, interrupts] = [readArrivals, readTraffic, analyze].map((read) =>
  reader(read),
);
const rdma = reader(readArrivals, { rdmaCompletions: true });

const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const table = (header, row) => (count) => `${header}\n${each(count, row).join("\n")}\n`;

const SEND = 0x04;
const READ = 0x0c;
const READ_RESPONSE = 0x10;
const ng = pcapng();

const times = table("time_ns", (at) => at);
const requestRows = table("issued_ns,completed_ns,qp", (at) => `${at},${at + 5},q${at}`);
const eventRows = table("time_ns,event,source", (at) => `${at},interrupt,${at}`);
const arms = (count, spanOf) => jsonLines(request(each(count, spanOf)));

/** All the requests, and then all the replies. */
function smb(count, connectionOf) {
  const exchanges = each(count, (id) => [connectionOf(id), id]);
  return numbered([
    ...exchanges.map(([{ client }, id]) => client(smbMessage(smb2(id)))),
    ...exchanges.map(([{ server }, id]) => server(smbMessage(smb2(id, { isResponse: true })))),
  ]);
}

describe.for([
  ["MAX_ARRIVALS", "arrivals", "a list", arrivals, times],
  ["MAX_ARRIVALS", "arrivals", "a table of requests", traffic, requestRows],
  [
    "MAX_ARRIVALS",
    "arrivals",
    "a capture",
    arrivals,
    (count) => numbered(each(count, () => roce(1, 2, SEND))),
  ],
  ["MAX_ARRIVALS", "arrivals", "OTLP", arrivals, (count) => arms(count, (at) => span("GET", at))],
  ["MAX_RECORDED_CONNECTIONS", "connections", "a table", traffic, requestRows],
  [
    "MAX_RECORDED_CONNECTIONS",
    "connections",
    "a capture",
    traffic,
    (count) => smb(count, (id) => smbConnection(50_000 + id)),
  ],
  [
    "MAX_QUEUE_PAIRS",
    "queue pairs",
    "a capture",
    rdma,
    (count) => numbered(each(count, (qp) => roce(1, 2, SEND, 1, qp + 2))),
  ],
  [
    "MAX_OPEN_REQUESTS",
    "open requests",
    "blkparse",
    traffic,
    (count) =>
      ["D", "C"]
        .flatMap((action, step) =>
          each(
            count,
            (at) => `8,0 0 ${step}${at} 0.000${step}0000${at} 7 ${action} R ${8 * at} + 8 [0]\n`,
          ),
        )
        .join(""),
  ],
  [
    "MAX_OPEN_REQUESTS",
    "open requests",
    "SMB",
    traffic,
    (count, one = smbConnection()) => smb(count, () => one),
  ],
  [
    "MAX_OPEN_REQUESTS",
    "open requests",
    "RDMA reads",
    traffic,
    (count) =>
      numbered([
        ...each(count, (psn) => roce(1, 2, READ, psn)),
        ...each(count, (psn) => roce(2, 1, READ_RESPONSE, psn)),
      ]),
  ],
  [
    "MAX_CAPTURE_INTERFACES",
    "interfaces",
    "pcapng",
    arrivals,
    (count) =>
      Buffer.concat([ng.section(), ...each(count, () => ng.interface(9)), ng.packet(0, EPOCH_NS)]),
  ],
  [
    "MAX_MEASUREMENTS",
    "rows",
    "measurements",
    reader(readMeasurements),
    table("interval_us,count,p50_us", (at) => `${at + 1},8,30`),
  ],
  [
    "MAX_JSON_DEPTH",
    "levels",
    "JSON",
    reader((input) => readJson(input)),
    (count) => "[".repeat(count) + "]".repeat(count),
  ],
  [
    "MAX_OTLP_SPANS",
    "spans",
    "OTLP",
    interrupts,
    (count) => arms(count, (at) => ours("arm", at, at, at)),
  ],
  ["MAX_EVENTS", "events", "a table of events", interrupts, eventRows],
  ["MAX_SOURCES", "sources", "a table of events", interrupts, eventRows],
  [
    "MAX_SOURCES",
    "sources",
    "OTLP",
    interrupts,
    (count) => arms(count, (id) => ours("arm", 0, 1, 1, { "ndk.cq.id": id })),
  ],
  [
    "MAX_SOURCES",
    "sources",
    "runs without an id",
    interrupts,
    (count) =>
      jsonLines(...each(count, (run) => request([LIFE[0], ours("arm", 1, 2 + run, 2 + run)]))),
  ],
  [
    "MAX_SOURCE_NAME_LENGTH",
    "characters",
    "a name",
    interrupts,
    (count) => `time_ns,event,source\n1,interrupt,${"x".repeat(count)}\n`,
  ],
  [
    "MAX_WAITING_INTERRUPTS",
    "waiting interrupts",
    "ftrace",
    interrupts,
    (count) =>
      laidOut(
        tracefs,
        each(count, (irq) => [
          [`1.0000${irq}0`, `irq_handler_entry: irq=${irq} name=nic`],
          [`1.0000${irq}1`, "softirq_raise: vec=3"],
          [`1.0000${irq}2`, `irq_handler_exit: irq=${irq} ret=handled`],
        ]).flat(),
      ),
  ],
  [
    "MAX_WAITING_INTERRUPTS",
    "waiting interrupts",
    "WPA",
    interrupts,
    table("Type,CPU,DPC/ISR Enter Time (s)", (cpu) => `Interrupt,${cpu},${cpu}`),
  ],
])("%s counts the %s in %s", ([limit, things, , read, fileOf]) => {
  test("as many as the limit are read, and one more is refused", async () => {
    lower({ [limit]: 3 });
    await read(fileOf(3));
    const error = await read(fileOf(4)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    // The file, the limit, and then what to do.
    expect(error.message).toMatch(
      new RegExp(`^in(put)?\\b.* the limit of 3 ${things}\\. [A-Z].+\\.$`),
    );
  });
});

test("MAX_WILD_GROUPS groups of wild times are skipped, and one more is refused", async () => {
  lower({ MAX_WILD_GROUPS: 3 });
  const skipping = reader(readArrivals, { skipDamaged: true });
  // The wild times are 31 years apart.
  const fileOf = (groups) => times(9) + each(groups, (at) => `${at + 1}e18\n`).join("");
  expect((await skipping(fileOf(3))).warnings.join()).toContain("Skipped 3 wild times");
  await expect(skipping(fileOf(4))).rejects.toThrow("more than the clock's limit");
});

test.for([
  ["MAX_DECOMPRESSED_BYTES", arrivals, gzipSync(times(100))],
  [
    "MAX_OTLP_WAITING_BYTES",
    interrupts,
    jsonLines({ resourceSpans: [{ scopeSpans: [{ spans: LIFE }], resource: {} }] }),
  ],
])("more bytes than %s are refused", async ([limit, read, content]) => {
  await read(content);
  lower({ [limit]: 100 });
  await expect(read(content)).rejects.toThrow("the limit of 100 bytes");
});

describe("limits that refuse nothing", () => {
  /** Each source is created, and then interrupts five times without an arm. */
  const breachesOf = async (...names) => {
    const rows = names.flatMap((name, rank) => [
      `0,created,${name},8\n`,
      ...each(5, (at) => `${10 * rank + at},interrupt,${name},\n${10 * rank + at},armed,other,\n`),
      `99,armed,${name},\n`,
    ]);
    const { sources } = await interrupts(`time_ns,event,source,depth\n${rows.join("")}`);
    return sources
      .slice(0, names.length)
      .map(({ contract }) => [contract.breachCount, contract.breaches.length]);
  };

  test("breaches past MAX_LISTED_BREACHES are only counted", async () => {
    lower({ MAX_LISTED_BREACHES: 3 });
    expect(await breachesOf("a")).toEqual([[5, 3]]);
  });

  test("past MAX_LISTED_BREACHES_IN_ALL, a source lists only its first breach", async () => {
    lower({ MAX_LISTED_BREACHES_IN_ALL: 7 });
    expect(await breachesOf("a", "b", "c")).toEqual([
      [5, 5],
      [5, 2],
      [5, 1],
    ]);
  });

  test("a late packet in a gap older than MAX_PSN_GAPS counts as a repeat", async () => {
    const file = numbered([0, 2, 4, 6, 1].map((psn) => roce(1, 2, SEND, psn)));
    lower({ MAX_PSN_GAPS: 3 });
    expect((await rdma(file)).timesNs).toHaveLength(5);
    lower({ MAX_PSN_GAPS: 2 });
    expect((await rdma(file)).timesNs).toHaveLength(4);
  });

  test.for(["MAX_COUNTED_FLOWS", "MAX_LISTED_FLOWS"])(
    "a message offers no more flows than %s, and no packet is lost",
    async (limit) => {
      lower({ [limit]: 3 });
      const frames = each(5, (host) => ethernet("0800", ipv4(9, host + 1, udp(7, 8))));
      const { timesNs, warnings } = await arrivals(numbered(frames));
      expect([timesNs.length, warnings.join().match(/--from/g).length]).toEqual([5, 3]);
    },
  );

  test("a message offers MAX_LISTED_NAMES names, of MAX_QUOTED_LENGTH characters", async () => {
    lower({ MAX_LISTED_NAMES: 2, MAX_QUOTED_LENGTH: 3 });
    const read = reader(readArrivals, { timeColumn: "when" });
    await expect(read("alpha,beta,gamma\n1,2,3\n")).rejects.toThrow('"alp…", "bet…", …');
  });
});
