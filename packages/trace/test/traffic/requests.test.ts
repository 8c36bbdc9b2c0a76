import { Readable } from "node:stream";
import { readArrivalsAndSample } from "@ndkpi/trace/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { refusal, requests, traffic } from "../support/reading.ts";
import { jsonLines, LIFE, request, span } from "../support/spans.ts";

describe("a table", () => {
  const ROWS = [
    [2000, 5000, 1],
    [0, 9000, 0],
  ];

  test.for([
    "issued_ns,completed_ns,connection\n0,9000,a\n2000,5000,b\n",
    "qp,Start (µs),End (µs)\n7,10,19\n9,12,15\n",
    "submitTimeUs;completeTimeUs;conn_id\n0,5;9,5;1\n2,5;5,5;2\n",
    "request_time_ms\tresponse_time_ms\tclient\n0.0\t0.009\tx\n0.002\t0.005\ty\n",
    "start_ns,latency_us,thread\n100,9,1\n2100,3,2\n",
    "completed_us,duration_ns,queue,start_sector\n9,9000,1,64\n5,3000,2,8\n",
    "start,end,flow\n2025-01-01T00:00:00Z,2025-01-01T00:00:00.000009Z,a\n2025-01-01T00:00:00.000002Z,2025-01-01T00:00:00.000005Z,b\n",
    "issued_ns,completed_ns,connection\n1700000000000000001,1700000000000009001,a\n1700000000000002001,1700000000000005001,b\n",
  ])("needs no flag: %j", async (content) => {
    expect(await requests(content)).toEqual({ rows: ROWS, warnings: [] });
  });

  test("flags name columns of any name, or of none", async () => {
    const options = { issueColumn: 2, latencyColumn: 3, connectionColumn: 1, timeUnit: "us" };
    expect((await requests("1,0,9\n2,2,3\n", options)).rows).toEqual(ROWS);
  });

  test("rows in any order keep their three cells together", async () => {
    const row = fc.tuple(fc.nat(1e6), fc.nat(1e4), fc.nat(3));
    const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), async (given) => {
      const { rows } = await requests(`issued_ns,latency_ns,connection\n${given.join("\n")}\n`);
      const originNs = Math.min(...given.map(([atNs]) => atNs));
      const names = [...new Set(given.map(([, , name]) => name))];
      const expected = given.map(([atNs, latencyNs, name]) => [
        atNs - originNs,
        atNs - originNs + latencyNs,
        names.indexOf(name),
      ]);
      expect(rows.toSorted()).toEqual(expected.toSorted());
      expect(rows.map(([, doneNs]) => doneNs)).toEqual(
        expected.map(([, doneNs]) => doneNs).sort((a, b) => a - b),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("an empty cell makes a request without a partner", async () => {
    expect(await requests("issued_ns,completed_ns\n0,5\n1,\n,7\n2,\n")).toEqual({
      rows: [[0, 5, 0]],
      warnings: [expect.stringMatching(/3 incomplete requests: 2 .*line 3.* 1 .*line 4/)],
    });
  });

  test.for([
    [
      "issued_ns,completed_ns\n0,5\n9,7\n",
      {},
      /^in:3: .*completes 2 ns before it is issued.*--issue-column/,
    ],
    ["issued_ns,latency_ns\n0,5\n9,-7\n", {}, /^in:3: .*before its issue.*--latency-column/],
    [
      "issued_ns,connection\n0,5\n",
      {},
      /^in:1: .*no completion time beside "issued_ns".*--completion-column/,
    ],
    [
      "issued_ns,completed_ns\n0,5\n",
      { connectionColumn: "qp" },
      /^in:1: .*"qp".*--connection-column/,
    ],
    ["issued_ns,latency\n0,5\n", {}, /^in:2: .*no unit.*--time-unit/],
  ])("%j is refused with its line and the cure", async ([content, options, message]) => {
    expect(await refusal(content, options, traffic)).toMatch(message);
  });

  test.for([
    ["time_ns,bytes\n3,1\n8,1\n", {}],
    ["issued_ns,completed_ns\n0,3\n1,8\n", { timeColumn: "completed_ns" }],
  ])("%j gives times alone", async ([content, options]) => {
    const { timesNs, issuedNs } = await traffic(content, options);
    expect([[...timesNs], issuedNs]).toEqual([[0, 5], undefined]);
  });
});

describe("blkparse", () => {
  /** Each event is "NANOSECONDS ACTION KIND SECTORS", after its device if that is not 8,0. */
  const trace = (...events) =>
    events
      .map((event, index) => {
        const [, device = "8,0", ns, rest] = /^(?:(\d+,\d+) )?(\d+) (.*)/.exec(event);
        return `${device} 0 ${index} 0.${ns.padStart(9, "0")} 77 ${rest} [fio]\n`;
      })
      .join("");

  test.for([
    ["D, not Q", ["0 Q R 8 + 8", "5 D R 8 + 8", "30 C R 8 + 8"], [[0, 25, 0]]],
    ["Q where there is no D", ["0 Q R 8 + 8", "30 C R 8 + 8"], [[0, 30, 0]]],
    [
      "the same sector on two devices",
      ["0 D R 8 + 8", "8,16 1 D R 8 + 8", "8,16 4 C R 8 + 8", "9 C R 8 + 8"],
      [
        [1, 4, 1],
        [0, 9, 0],
      ],
    ],
    [
      "the same sector twice",
      ["0 D R 8 + 8", "1 D R 8 + 8", "4 C R 8 + 8", "9 C R 8 + 8"],
      [
        [0, 4, 0],
        [1, 9, 0],
      ],
    ],
    [
      "a back merge",
      ["0 Q W 8 + 8", "1 Q W 16 + 8", "2 M W 16 + 8", "3 D W 8 + 16", "9 C W 8 + 16"],
      [[0, 6, 0]],
    ],
    [
      "a front merge with no D",
      ["0 Q W 16 + 8", "1 Q W 8 + 8", "2 F W 8 + 8", "9 C W 8 + 16"],
      [[0, 9, 0]],
    ],
    [
      "a split",
      [
        "0 Q R 0 + 32",
        "1 X R 0 / 16",
        "2 D R 0 + 16",
        "3 D R 16 + 16",
        "7 C R 16 + 16",
        "9 C R 0 + 16",
      ],
      [
        [1, 5, 0],
        [0, 7, 0],
      ],
    ],
    ["a requeue", ["0 D R 8 + 8", "2 R R 8 + 8", "10 D R 8 + 8", "14 C R 8 + 8"], [[0, 4, 0]]],
    ["a flush", ["0 Q FWS", "1 D FN", "6 C FN 0"], [[0, 5, 0]]],
  ])("pairs through %s", async ([, events, rows]) => {
    expect(await requests(trace(...events))).toMatchObject({
      rows,
      warnings: expect.not.arrayContaining([expect.stringContaining("partner")]),
    });
  });

  test("requests that the trace's ends cut off are counted", async () => {
    const { warnings } = await requests(
      trace("0 C R 0 + 8", "1 D R 8 + 8", "2 D R 16 + 8", "3 C R 8 + 8"),
    );
    expect(warnings).toEqual([expect.stringContaining("2 incomplete requests")]);
  });

  test("completions alone are times alone", async () => {
    const { timesNs, issuedNs } = await traffic(trace("1 C R 0 + 8", "4 C R 8 + 8"));
    expect([[...timesNs], issuedNs]).toEqual([[0, 3], undefined]);
  });
});

describe("OTLP", () => {
  const peer = (port) => ({ "network.peer.port": port });

  test("a span is a request, on the connection to its peer", async () => {
    const spans = [span("get", 0, 9, peer(1)), span("get", 2, 5, peer(2)), span("other", 1, 2)];
    const { rows } = await requests(jsonLines(request(spans)), { spanName: "get" });
    expect(rows).toEqual([
      [2, 5, 1],
      [0, 9, 0],
    ]);
  });

  test("spans of several names get a warning, and one with no end is counted", async () => {
    const spans = [
      span("a", 0, 9),
      span("b", 2, 5),
      { ...span("a", 3), endTimeUnixNano: undefined },
    ];
    expect((await requests(jsonLines(request(spans)))).warnings).toEqual([
      expect.stringContaining("--span-name"),
      expect.stringContaining("1 incomplete request"),
    ]);
  });

  test("ndkpi's own trace gives times alone", async () => {
    expect((await traffic(jsonLines(request(LIFE)))).issuedNs).toBeUndefined();
  });
});

test.for([
  ["list", "1.5\n2.5\n", false],
  ["fio-latency", "1, 5000, 0, 4096, 0\n2, 6000, 0, 4096, 0\n", false],
  ["fio-iolog", "fio version 3 iolog\n1 a read 0 512\n2 a read 512 512\n", false],
  ["csv", "time_us,size\n1,512\n2,512\n", true],
])("a %s is read again only if its format can hold requests", async ([name, text, isReadAgain]) => {
  const options = name === "list" ? { timeUnit: "us" } : {};
  const { format, sample } = await readArrivalsAndSample(
    Readable.from([Buffer.from(text)]),
    options,
  );
  expect([format, sample !== undefined]).toEqual([name, isReadAgain]);
});
