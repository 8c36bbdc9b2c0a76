import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { readArrivals } from "@ndkpi/trace";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RecentSpans } from "../../src/formats/otlp/recent-spans.ts";
import { Timestamp } from "../../src/time/timestamp.ts";
import { hasTraces, inPieces, read, refusal, times, traces } from "../support/reading.ts";
import { interrupts, jsonLines, LIFE, ours, request, span } from "../support/spans.ts";

const EVENTS = [
  { kind: "sized", atNs: 0, depth: 64 },
  { kind: "armed", atNs: 0, type: "solicited" },
  { kind: "moderated", atNs: 0, intervalUs: 50, count: 3, appliedAfterNs: 5 },
  { kind: "placed", atNs: 10, solicited: true },
  { kind: "placed", atNs: 20, solicited: false },
  { kind: "placed", atNs: 20, solicited: false },
  { kind: "interrupt", atNs: 20, cause: "count", deferralNs: 10, dpcDelayNs: 7 },
  { kind: "polled", atNs: 30, count: 2 },
  { kind: "handled", atNs: 40, latencyNs: 30 },
  { kind: "handled", atNs: 45, latencyNs: 25 },
  { kind: "polled", atNs: 30, count: 1 },
  { kind: "handled", atNs: 50, latencyNs: 30 },
  { kind: "placed", atNs: 30, solicited: false },
  { kind: "ended", atNs: 60 },
];
const life = jsonLines(request(LIFE));

describe("as interrupts", () => {
  test("spans give the same events in any order and any batches", async () => {
    const shuffled = fc.shuffledSubarray(LIFE, { minLength: LIFE.length });
    const property = fc.asyncProperty(shuffled, fc.nat(LIFE.length), async (spans, cut) => {
      const file = jsonLines(request(spans.slice(0, cut)), request(spans.slice(cut)));
      expect(await interrupts(file)).toEqual({
        sources: { "a CQ 1": EVENTS },
        sampled: false,
        warnings: [],
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("a batch that was exported twice counts once", async () => {
    const { sources, warnings } = await interrupts(life + life);
    expect([sources["a CQ 1"], warnings]).toEqual([EVENTS, ["Left out 9 repeated spans."]]);
  });

  test("hosts share one origin, and a resource may follow its spans", async () => {
    const [{ resource, scopeSpans }] = request([ours("arm", 0, 9, 9)], {
      "host.name": "b",
    }).resourceSpans;
    const { sources } = await interrupts(
      jsonLines({ resourceSpans: [{ scopeSpans, resource }] }) + life,
    );
    expect(Object.keys(sources)).toEqual(["a CQ 1", "b CQ 1"]);
    expect(sources["b CQ 1"]).toEqual([{ kind: "armed", atNs: 8, type: "any" }]);
  });

  test("optional attributes, and a time of zero, may be missing", async () => {
    const { attributes } = span("", 0, 0, { "ndk.cq.id": 1 });
    const spans = ["interrupt", "completion"].map((kind) => ({
      name: `ndk.cq.${kind}`,
      endTimeUnixNano: "5",
      attributes,
    }));
    expect((await interrupts(jsonLines(request(spans)))).sources["a CQ 1"]).toEqual([
      { kind: "placed", atNs: 0, solicited: false },
      { kind: "interrupt", atNs: 5, deferralNs: 5 },
      { kind: "polled", atNs: 5, count: 1 },
      { kind: "handled", atNs: 5, latencyNs: 5 },
    ]);
  });

  test("sampling is reported", async () => {
    const file = jsonLines(request(LIFE, { "ndk.trace.sample_ratio": 0.5 }));
    expect((await interrupts(file)).sampled).toBe(true);
    expect((await read(file)).warnings.join()).toContain("sampled");
  });

  test("a wild time is refused, or left out", async () => {
    const file = life + jsonLines(request([ours("arm", 12, -1e18, -1e18)]));
    await expect(interrupts(file)).rejects.toThrow(/^in:2: This time is 32 years away/);
    expect((await interrupts(file, true)).sources["a CQ 1"]).toEqual(EVENTS);
  });

  test.each([
    [request(LIFE, { "ndk.trace.format_version": 2 }), /format version 2/],
    [request([span("GET", 0)]), /simulate --arrivals/],
    [request([ours("arm", 0, 5, 4)]), /ends before it starts/],
    [request([ours("arm", 0, 0, 0, { "ndk.arm.type": "all" })]), /ndk.arm.type is "all"/],
  ])("refusal %#", async (content, message) => {
    await expect(interrupts(jsonLines(content))).rejects.toThrow(message);
  });
});

test("a span's own host comes before its resource's", async () => {
  const on = (host: string, atNs: number) =>
    ours("completion", 0, atNs, atNs, { "ndk.host.name": host });
  const spans = [on("client", 0), on("server", 1), on("server", 4), ours("completion", 0, 9, 9)];
  const file = jsonLines(request(spans, { "host.name": "laptop" }));
  const { sources } = await interrupts(file);
  expect(Object.keys(sources)).toEqual(["client CQ 1", "laptop CQ 1", "server CQ 1"]);
  expect(await times(file, { source: "server CQ 1" })).toEqual([0, 3]);
});

describe("repeated arrivals", () => {
  const get = (traceId: string, spanId: string, atNs: number) => ({
    ...span("GET", atNs),
    traceId: traceId.padStart(32, "0"),
    spanId: spanId.padStart(16, "0"),
  });

  test("a retried export counts once, with a warning", async () => {
    const batch = request([get("a", "1", 0), get("a", "2", 5)]);
    const { timesNs, warnings } = await read(jsonLines(batch, request([get("b", "3", 7)]), batch));
    expect([[...timesNs], warnings]).toEqual([[0, 5, 7], ["Left out 2 repeated spans."]]);
  });

  test("only repeats of the spans that are replayed are counted", async () => {
    const batch = request(LIFE.map((each, at) => ({ ...each, traceId: "a", spanId: `b${at}` })));
    const { timesNs, warnings } = await read(
      jsonLines(request([get("c", "1", 0), get("c", "1", 0)]), batch, batch),
    );
    expect([[...timesNs], warnings]).toEqual([[0, 10, 10, 20], ["Left out 4 repeated spans."]]);
  });

  test.each([
    ["another trace", [get("a", "1", 0), get("b", "1", 0)]],
    ["another span id", [get("a", "1", 0), get("a", "2", 0)]],
    ["another start", [get("a", "1", 0), get("a", "1", 1)]],
    ["ids of zeros", [get("0", "0", 0), get("0", "0", 0)]],
    ["no ids", [span("GET", 0), span("GET", 0)]],
  ])("a span with %s is no repeat", async (_, spans) => {
    const { timesNs, warnings } = await read(jsonLines(request(spans)));
    expect([timesNs.length, warnings]).toEqual([2, []]);
  });

  test("the last spans are always known, and old ones are let go", () => {
    const recent = new RecentSpans(8);
    const add = (id: number) => recent.add({ id: String(id), start: new Timestamp() });
    for (let id = 0; id < 100; id++) {
      expect(add(id)).toBe(true);
      for (let back = Math.max(0, id - 7); back <= id; back++) expect(add(back)).toBe(false);
    }
    expect(add(0)).toBe(true);
  });
});

describe("as arrivals", () => {
  const foreign = request([span("GET", 8), span('a "}{\\', 1), span("GET", 4)]);
  const line = jsonLines(foreign);
  const pretty = JSON.stringify(foreign, null, 2);
  const twoCqs = life + jsonLines(request([ours("completion", 0, 3, 4)], { "host.name": "b" }));

  test("our own trace gives its completions", async () => {
    const { format, timesNs } = await read(life);
    expect([format, [...timesNs]]).toEqual(["otlp", [0, 10, 10, 20]]);
  });

  test("of several CQs, one must be chosen", async () => {
    expect(await refusal(twoCqs)).toContain('Choose from "a CQ 1", "b CQ 1" with --source');
    expect(await times(twoCqs, { source: "b CQ 1" })).toEqual([0]);
    expect(await refusal(twoCqs, { source: "c" })).toContain('"a CQ 1"');
  });

  test("other spans may be chosen by name", async () => {
    expect(await times(line, { spanName: "GET" })).toEqual([0, 4]);
    expect(await refusal(line, { spanName: "PUT" })).toContain('Choose from "GET"');
    expect(await refusal(line, { source: "a CQ 1" })).toContain("Leave out --source");
  });

  test.each([
    ["one line", line],
    ["pretty-printed with CRLF", pretty.replaceAll("\n", "\r\n")],
    ["without indentation", pretty.replace(/^ +/gm, "")],
    ["in an array", JSON.stringify([foreign], null, 1)],
    ["UTF-16", Buffer.from(`\ufeff${pretty}`, "utf16le")],
    ["with a byte-order mark and a comment", `\ufeff# saved\n\n${line}`],
    ["gzipped", gzipSync(line)],
    ["with bare times past 2^53", line.replace(/"(\d{19})"/g, "$1")],
    ["after logs", `{"resourceLogs":[{"scopeLogs":[{"logRecords":[{}]}]}]}\n${line}`],
  ])("%s", async (_, content) => {
    expect(await times(content)).toEqual([0, 3, 7]);
  });

  test("the way a pipe cuts the bytes changes nothing", async () => {
    for (const pieceBytes of [1, 2, 7, 64]) {
      const { timesNs } = await readArrivals(inPieces(Buffer.from(pretty), pieceBytes));
      expect([...timesNs]).toEqual([0, 3, 7]);
    }
  });

  test("a line may be longer than a text file's", async () => {
    const spans = Array.from({ length: 20_000 }, (_, index) => span("GET", index));
    expect((await times(jsonLines(request(spans)))).length).toBe(20_000);
  });

  test("a line that is cut anywhere is refused, or the others are read", async () => {
    const middle = jsonLines(request([span("PUT", 2)]));
    for (let length = 1; length < middle.length - 1; length++) {
      const file = `${line}${middle.slice(0, length)}\n${line}`;
      expect(await refusal(file)).toMatch(/^in:2: .*cut off.*--skip-damaged/);
      expect(await times(file, { skipDamaged: true, spanName: "GET" })).toEqual([0, 0, 4, 4]);
    }
  });

  test.each(
    [
      [pretty.slice(0, -9), /^in:1: .*cut off/],
      [line + line.replace(/"\d{19}"/, '"soon"'), /^in:2: .*startTimeUnixNano is not a time/],
      [line.replace('"name":', '"name"'), /not valid JSON/],
      [line.replace('"GET"', "[".repeat(70)), /limit of 64 levels/],
      [line.replace("GET", "x".repeat(5 * 2 ** 20)), /limit of 4,194,304 bytes/],
      ['{"resourceMetrics":[]}', /no spans/],
    ].map(([content, message]) => [message, content]),
  )("%s", async (message, content) => {
    expect(await refusal(content as string)).toMatch(message);
  });
});

describe.skipIf(!hasTraces)("real OTLP files", () => {
  test.each([
    ["collector_java.jsonl", 1066, 71_921_180_593],
    ["proto_example_trace.json", 1, 0],
  ])("%s gives its known count and span", async (file, count, spanNs) => {
    const { timesNs } = await readArrivals(`${traces}/${file}`);
    expect([timesNs.length, timesNs.at(-1)]).toEqual([count, spanNs]);
  });

  test("a Collector's file counts once when it is there twice", async () => {
    const file = readFileSync(`${traces}/collector_java.jsonl`, "utf8");
    expect((await times(`${file}\n${file}`)).length).toBe(1066);
  });
});
