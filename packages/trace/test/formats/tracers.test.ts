import { expect, test } from "vitest";
import { read, refusal, requests, times } from "../support/reading.ts";
import { BIOSNOOP, IOSNOOP } from "../support/tracer-samples.ts";

const ROWS = [
  [0, 200_000, 0],
  [400_000, 500_000, 1],
  [300_000, 900_000, 0],
];
/** iosnoop prints only the times that it is asked for. */
const without = (column) =>
  IOSNOOP.replace(
    /^(\^C)?(STARTs|[\d.]+) +(\S+) +/gm,
    (_, __, ...cells) => `${cells[1 - column]} `,
  );

test.for([
  ["biosnoop", BIOSNOOP],
  ["iosnoop -ts", IOSNOOP],
  ["biosnoop, copied from a page", BIOSNOOP.replaceAll(" ", "\u00a0")],
  ["iosnoop with a coloured header", IOSNOOP.replace(/STARTs.*/, "\x1b[1m$&\x1b[0m")],
  ["iosnoop -t", without(0)],
  ["iosnoop -s", without(1)],
  [
    "iosnoop with CRLF, in UTF-16",
    Buffer.from(`\ufeff${IOSNOOP.replaceAll("\n", "\r\n")}`, "utf16le"),
  ],
])("%s gives requests with no flag, whatever its tasks are called", async ([, content]) => {
  expect((await requests(content)).rows).toEqual(ROWS);
});

test.for([BIOSNOOP, IOSNOOP])(
  "as times alone, a tracer gives its completions %#",
  async (content) => {
    expect(await times(content)).toEqual([0, 300_000, 700_000]);
  },
);

test.for([
  [
    "a file's name after the latency, with blanks in it and in the task's",
    `TIME(s) COMM PID D BYTES LAT(ms) FILENAME
0.000200 tar 7 R 512 0.20 a
0.000500 "Web Content" 8 R 512 0.10
0.000900 Web Content 8 R 512 0.60 my old files\n`,
  ],
  [
    "another decimal column before the latency",
    `TIME(s) COMM PID QUE(ms) LAT(ms) P FLAGS NOTE
0.000200 tar 7 0.01 0.20 R
0.000500 Web Content 8 0.01 0.10 R
0.000900 tar 7 0.01 0.60 R\n`,
  ],
  [
    "a STIME that is not DTrace's, and whole latencies",
    `STIME TIME(s) COMM PID D LAT(us) FILE
a 0.000200 tar 7 R 200 report 1.5
b 0.000500 tar 8 R 100 b
c 0.000900 tar 7 R 600 c\n`,
  ],
  [
    "DTrace's iosnoop",
    `STIME(us) TIME(us) DELTA(us) UID PID D BLOCK SIZE COMM PATHNAME
1000 1200 200 0 7 R 1 512 tar /a
1400 1500 100 0 7 R 1 512 Google Chrome /a b
1300 1900 600 0 7 R 1 512 tar /a\n`,
  ],
])("%s gives requests", async ([, content]) => {
  expect((await requests(content)).rows).toEqual(ROWS.map(([from, to]) => [from, to, 0]));
});

test("a row that can be split in two ways is refused", async () => {
  const rows = "0.1 tar 7 200 a\n0.2 tar 7 200 a\n0.3 tar 7 500 1.5 final\n";
  expect(await refusal(`TIME(s) COMM PID LAT(us) FILE\n${rows}`)).toMatch(/:4: .* has 6 cells/);
});

test("lost events, and latencies in coarse steps, are named", async () => {
  expect((await requests(BIOSNOOP)).warnings).toEqual([
    expect.stringContaining('"LAT(ms)" is in steps of 10 µs'),
    expect.stringContaining("lost 3 events"),
  ]);
});

test("issue times stand in for completions only with a warning", async () => {
  const { timesNs, warnings } = await read(without(1));
  expect([[...timesNs], warnings.join()]).toEqual([
    [0, 300_000, 400_000],
    expect.stringContaining("issue times"),
  ]);
});

test("a row without its latency is counted, and not taken for one without a name", async () => {
  const cut = BIOSNOOP.replace("4096      0.01    0.20", "4096");
  expect((await requests(cut)).warnings.join()).toContain("1 incomplete request");
});

test("iosnoop without times says how to record them", async () => {
  expect(await refusal("COMM PID TYPE DEV BLOCK BYTES LATms\ntar 7 R 8,0 8 512 0.20\n")).toContain(
    "-ts",
  );
});

test.for([
  ["TIMEus", 1000],
  ["timeus", 1000],
  ["TIMEMS", 1e6],
  ["ENDs", 1e9],
  ["TIMESTAMPs", 1e9],
  ["endtimens", 1],
  ["ENDTIME_us", 1000],
  ["Timeusec", 1000],
])("the unit glued to %s is read", async ([name, stepNs]) => {
  expect(await times(`${name} op\n1 r\n2 w\n`)).toEqual([0, stepNs]);
});

test.for(["times", "Timestamps", "ARRIVALS", "ends"])(
  "%s is a plural, with no unit",
  async (name) => {
    expect(await refusal(`${name}\n1\n2\n`)).toContain("no unit");
  },
);

test("glued names give requests in any table", async () => {
  expect((await requests("STARTus,LATns,status\n5,300,ok\n")).rows).toEqual([[0, 300, 0]]);
});

test("a time beside a latency, both with glued units, is the completion unless a flag says not", async () => {
  const table = "TIMEus LATus\n10 4\n30 9\n";
  expect(await requests(table)).toEqual({
    rows: [
      [0, 4000, 0],
      [15_000, 24_000, 0],
    ],
    warnings: [expect.stringContaining('"TIMEus" was taken for the completion')],
  });
  expect((await requests(table, { issueColumn: 1 })).rows[1]).toEqual([20_000, 29_000, 0]);
});

test("requests without a device share one connection, and text above the header is no part of it", async () => {
  const blank = BIOSNOOP.replace(/sd[ab]/g, "   ");
  const { rows, warnings } = await requests(
    `In file included from 1:2:\n3 warnings generated.\n${blank}`,
  );
  expect(rows).toEqual(ROWS.map(([issuedNs, doneNs]) => [issuedNs, doneNs, 0]));
  expect(warnings[0]).toContain("2 title lines");
});

test("a column T of letters is no time", async () => {
  expect(await times("T,time_us\nR,1\nW,3\n")).toEqual([0, 2000]);
});
