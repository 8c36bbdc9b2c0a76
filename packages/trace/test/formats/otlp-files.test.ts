import { readArrivals } from "@ndkpi/trace";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { analyzed } from "../support/analyzing.ts";
import { hex } from "../support/captures.ts";
import { inPieces, read, refusal, requests, times } from "../support/reading.ts";
import {
  collectorFile,
  encoded,
  interrupts,
  jsonLines,
  LIFE,
  ours,
  request,
  span,
} from "../support/spans.ts";

const life = request(LIFE);
const halves = [request(LIFE.slice(0, 5)), request(LIFE.slice(5))];
const METRICS = {
  resourceMetrics: [
    {
      scopeMetrics: [{ metrics: [{ name: "sixteen letters.", description: "eight...", sum: {} }] }],
    },
  ],
};
const LOGS = {
  resourceLogs: [
    { scopeLogs: [{ logRecords: [{ timeUnixNano: 5, droppedAttributesCount: 1, flags: 1 }] }] },
  ],
};

describe("encodings", () => {
  test.for([
    ["protobuf from a Collector", collectorFile(...halves)],
    ["the same among other signals", collectorFile({}, METRICS, halves[0], LOGS, {}, halves[1])],
    ["the bodies of requests", Buffer.concat(halves.map(encoded))],
    ["Jaeger's API", jsonLines(...halves.map((result) => ({ result })))],
    ["Tempo's API", JSON.stringify({ batches: life.resourceSpans })],
    ["Jaeger's API, pretty-printed", JSON.stringify({ result: life }, null, 2)],
  ])("%s gives what JSON Lines give", async ([, content]) => {
    expect(await interrupts(content)).toEqual(await interrupts(jsonLines(life)));
    expect(await analyzed(content, { format: "otlp" })).toEqual(await analyzed(jsonLines(life)));
    expect(await times(content, { format: "otlp" })).toEqual([0, 10, 10, 20]);
    expect([...(await readArrivals(inPieces(Buffer.from(content), 3))).timesNs]).toEqual([
      0, 10, 10, 20,
    ]);
  });

  test("other programs' spans in protobuf are requests", async () => {
    const on = (port, from, to) => span("GET", from, to, { "network.peer.port": port });
    expect((await requests(collectorFile(request([on(1, 0, 7), on(2, 3, 9)])))).rows).toEqual([
      [0, 7, 0],
      [3, 9, 1],
    ]);
  });

  test.for([
    ["cut off", collectorFile(life, life).subarray(0, -9), /the file is cut off/],
    ["too long", Buffer.concat([collectorFile(life), hex("7f000000 0a00")]), /limit of 67,108,864/],
    [
      "no protobuf",
      Buffer.concat([collectorFile(life), hex("00000002 0a7f")]),
      /not valid protobuf/,
    ],
  ])("a message that is %s is refused with its offset, or skipped", async ([, file, cause]) => {
    const message = await refusal(file);
    expect(message).toMatch(cause);
    expect(message).toContain(`byte offset ${collectorFile(life).length}`);
    expect(await times(file, { skipDamaged: true })).toEqual([0, 10, 10, 20]);
  });

  test("a server's error in place of a trace is quoted", async () => {
    const body = '{"error":{"httpCode":404,"message":"No traces found"}}';
    expect(await refusal(body)).toContain('error: "No traces found"');
  });

  test("a list that begins with blank lines is no protobuf", async () => {
    expect(await times("\n5\n3\n", { timeUnit: "ns" })).toEqual([0, 2]);
  });

  test("ids are the same in any letter case", async () => {
    const get = (id) => ({ ...span("GET", 0), traceId: id.repeat(16), spanId: id.repeat(8) });
    const { timesNs, warnings } = await read(jsonLines(request([get("ab"), get("AB")])));
    expect([timesNs.length, warnings]).toEqual([1, ["Left out 1 repeated span."]]);
  });
});

/** A CQ without moderation, whose one interrupt comes `lateNs` after its completion. */
function run(startNs, lateNs = 0) {
  const at = (kind, sequence, ns, values, endNs = ns) =>
    ours(kind, sequence, startNs + ns, startNs + endNs, values);
  const polled = { "ndk.completion.queued_ns": 50, "ndk.completion.poll_sequence": 4 };
  return [
    at("state", 0, 0, { "ndk.cq.state": "created", "ndk.cq.depth": 8 }),
    at("arm", 1, 0),
    at("completion", 2, 10 + lateNs, polled, 70 + lateNs),
    at("interrupt", 3, 10 + lateNs, {}, 10 + 2 * lateNs),
    at("state", 5, 99, { "ndk.cq.state": "closed" }),
  ];
}
const in1970 = (each) => JSON.parse(JSON.stringify(each).replaceAll('"1700000000', '"'));
const named = (id, spans) => request(spans, { "ndk.run.id": id, "ndk.run.name": `run ${id}` });
const verdicts = async (content) =>
  (await analyzed(content)).sources.map(({ name, contract }) => [name, contract.verdict]);

describe("several runs", () => {
  test("stay apart by their ids, in any order, also when they are decades apart", async () => {
    const batches = [
      ...run(0).map((each) => named("x", [each])),
      ...run(0).map((each) => named("y", [in1970(each)])),
    ];
    const orders = fc.shuffledSubarray(batches, { minLength: batches.length });
    const property = fc.asyncProperty(orders, async (shuffled) => {
      expect(await verdicts(jsonLines(...shuffled))).toEqual([
        ["a CQ 1 (run x)", "passed"],
        ["a CQ 1 (run y)", "passed"],
      ]);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("without ids, stay apart by their order, while a retried export stays one", async () => {
    const [sound, late] = [request(run(0)), request(run(0, 5))];
    expect(await verdicts(jsonLines(sound, sound, late))).toEqual([
      ["a CQ 1 (run 1)", "passed"],
      ["a CQ 1 (run 2)", "breached"],
    ]);
  });

  test("that cannot be told apart are not judged", async () => {
    const file = jsonLines(request([...run(0), ...run(0, 5).slice(1)]));
    expect(await analyzed(file)).toMatchObject({
      verdict: "cannot tell",
      warnings: expect.arrayContaining([expect.stringContaining("spans of several runs")]),
    });
  });

  test("a window that is open when its run ends is not held against a longer run's end", async () => {
    const open = [
      ...run(0).slice(0, 2),
      ours("completion", 2, 10, 10, { "ndk.completion.outcome": "unhandled" }),
      ours("trace_end", 3, 10, 10),
    ];
    expect((await analyzed(jsonLines(named("x", open), named("y", run(0))))).verdict).toBe(
      "passed",
    );
  });

  test("a replay must choose one", async () => {
    const file = jsonLines(named("x", run(0)), named("y", LIFE));
    for (const options of [{}, { source: "a CQ 1" }])
      expect(await refusal(file, options)).toContain('"a CQ 1 (run x)", "a CQ 1 (run y)"');
    expect(await times(file, { source: "a CQ 1 (run y)" })).toEqual([0, 10, 10, 20]);
    expect(await refusal(jsonLines(life, request(run(0))))).toMatch(/^in:2: Another run/);
  });
});

describe("missing spans", () => {
  test("whichever are missing, the verdict is cannot tell, for that run alone", async () => {
    const property = fc.asyncProperty(
      fc.subarray(run(0), { minLength: 1, maxLength: 4 }),
      async (rest) => {
        const { sources, warnings } = await analyzed(
          jsonLines(named("x", run(0)), named("y", rest)),
        );
        expect(sources.map(({ contract }) => contract.verdict)).toEqual(["passed", "cannot tell"]);
        expect(warnings.at(-1)).toMatch(/not whole: "a CQ 1 \(run y\)" lacks/);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("a replay is warned of them too", async () => {
    expect((await read(jsonLines(request(LIFE.toSpliced(5, 1))))).warnings).toEqual([
      '"a CQ 1" lacks 1 of its 12 events, so arrivals may be missing.',
    ]);
  });

  test("a missing interrupt is no breach", async () => {
    const { verdict, warnings } = await analyzed(jsonLines(request(run(0).toSpliced(3, 1))));
    expect([verdict, warnings]).toEqual([
      "cannot tell",
      [expect.stringContaining("lacks 1 of its 6 events")],
    ]);
  });

  test("a trace without a run id may end with its CQ open, and is judged with a warning", async () => {
    const { verdict, warnings } = await analyzed(jsonLines(request(run(0).slice(0, -1))));
    expect([verdict, warnings]).toEqual(["passed", [expect.stringContaining("is open")]]);
  });
});
