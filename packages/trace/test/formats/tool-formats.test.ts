import { readArrivals } from "@ndkpi/trace";
import { describe, expect, test } from "vitest";
import { fromRoot, hasTraces, read, refusal, requests, times, traces } from "../support/reading.ts";

const BLKPARSE = `  8,0    0        1     0.000000000   700  Q   R 64 + 8 [dd]
  8,0    0        2     0.000100001     0  C   R 64 + 8 [0]
  8,0    0        0     0.000150000     0  m   N cfq700 C done
  8,0    0        3     1.000100004     0  C  WS 72 + 8 [0]
CPU0 (sda):
 Reads Queued:           1,        4KiB\t Writes Queued:           0,        0KiB

Events (sda): 4 entries
`;
const IOLOG =
  "fio version 3 iolog\n1 a b add\n2 a b open\n10 a b read 0 4096\n17 a b write 0 512\n30 a b close\n";

test("blkparse: only C rows count, and they already include moderation", async () => {
  const { format, timesNs, meaning, warnings } = await read(BLKPARSE);
  expect([format, [...timesNs], warnings]).toEqual(["blkparse", [0, 1_000_000_003], []]);
  expect(meaning).toContain("moderation");
});

test("blkparse: lost events are named", async () => {
  const { warnings } = await read(`${BLKPARSE}Skips: 2 forward (31 -   0.4%)\n`);
  expect(warnings.join()).toContain("31 lost events");
});

test("iolog: file actions are no I/O, and the times are issue times in µs", async () => {
  const { format, timesNs, meaning } = await read(IOLOG);
  expect([format, [...timesNs]]).toEqual(["fio-iolog", [0, 7000]]);
  expect(meaning).toContain("issued");
});

test("a latency log has whole milliseconds", async () => {
  const { format, timesNs, resolutionNs } = await read("4, 900, 0, 4096, 0\n4, 80, 1, 4096, 0\n");
  expect([format, [...timesNs], resolutionNs]).toEqual(["fio-latency", [0, 0], 1e6]);
});

test.each([
  ["tabs", (line: string) => line.replaceAll(", ", "\t")],
  ["semicolons", (line: string) => line.replaceAll(", ", ";")],
  ["bare commas", (line: string) => line.replaceAll(", ", ",")],
  ["blanks", (line: string) => line.replaceAll(", ", "   ")],
  ["empty columns", (line: string) => `${line.replaceAll(", ", ";")};;`],
  ["zero fractions", (line: string) => `${line.replaceAll(", ", ",00;")},00`],
  ["quotes", (line: string) => `"${line.replaceAll(", ", '","')}"`],
])("a latency log that was saved with %s keeps its check", async (_, save) => {
  const log = (...lines: string[]) => lines.map(save).join("\n");
  for (const options of [{ timeColumn: 1, timeUnit: "ms" }, { format: "fio-latency" }] as const) {
    expect(await times(log("4, 90, 0, 512", "6, 80, 1, 512"), options)).toEqual([0, 2e6]);
    expect(await refusal(log("500, 90, 0, 0", "1000, 91, 0, 0"), options)).toContain("averages");
    expect(await refusal(log("500, 90, 99, 0, 0"), options)).toContain("averages");
  }
  const saved = log("4, 90, 0, 512", "6, 80, 1, 512");
  for (const options of [{}, { timeColumn: 1 }, { timeUnit: "ms" }] as const) {
    expect(await refusal(saved, options)).toContain("--format fio-latency");
  }
  const asTable = await read(saved, { timeColumn: 1, timeUnit: "us" });
  expect([...asTable.timesNs]).toEqual([0, 2000]);
  expect(asTable.warnings.join()).toContain("--format fio-latency");
});

test.each([
  ["each line as one cell", '"4, 90, 0, 512";\n"6, 80, 1, 512";\n'],
  ["thousands commas", '4,"1,718,048",0,"4,096"\n6,"1,002",1,"4,096"\n'],
  ["thousands points", "4;1.718.048;0;4.096\n6;1.002;1;4.096\n"],
  ["rounded offsets", "4,90,0,512,1.07374E+11,0x0000\n6,80,1,512,2.1E+11,0x0000\n"],
  ["numbered columns", "0,1,2,3,4\n4,90,0,512,0\n6,80,1,512,0\n"],
  ["column names", "time;latency;op;bytes\n4;90;0;512\n6;80;1;512\n"],
])("a latency log with %s is read", async (_, text) => {
  expect(await times(text, { format: "fio-latency" })).toEqual([0, 2e6]);
});

test.each(["1,70000E+12", "1.250"])("a latency log's time of %s is not trusted", async (time) => {
  const text = `900;90;0;512\n${time};80;1;512\n`;
  expect(await refusal(text, { timeColumn: 1, timeUnit: "ms" })).toMatch(/^in:2: .*--format csv/);
});

test("window averages under column names get a warning, unless the format is named", async () => {
  const text = "time_ms,latency,op,bytes\n500,90,0,0\n1000,91,0,0\n";
  expect((await read(text)).warnings.join()).toMatch(/averages.*--format fio-latency/);
  expect((await read(text, { format: "csv" })).warnings).toEqual([]);
});

test("a table with column names is no latency log", async () => {
  const text = "time_us, latency, op, bytes\n4, 9, 0, 512\n5, 8, 1, 512\n6, 8, 1, 512\n";
  expect([...(await read(text)).timesNs]).toEqual([0, 1000, 2000]);
});

test.each([
  ["a cut-off blkparse line", `${BLKPARSE}  8,0    0        4     1.0002`, /^in:9: /],
  ["blkparse without completions", BLKPARSE.split("\n")[0] as string, /no completions/],
  ["a version 2 iolog", "fio version 2 iolog\nf add\nf read 0 512\n", /^in:1: .*no times/],
  ["two runs in one iolog", IOLOG + IOLOG, /^in:7: A second run/],
  ["a cut-off iolog line", `${IOLOG}40 a rea`, /^in:7: /],
  ["window averages", "500, 9000, 0, 0\n1000, 9100, 0, 0\n", /^in:1: .*window averages/],
])("%s is refused", async (_, text, message) => {
  expect(await refusal(text)).toMatch(message);
});

test.each([
  ["in 32 bits", 1_266_874_889n],
  ["whole", 18_446_744_073n],
])("blkparse's times below zero wrap, with the seconds %s", async (_, seconds) => {
  // 2^64 ns is 18,446,744,073.709551616 s.
  const file = [
    `${seconds - 1n}.999551616 7 D`,
    `${seconds}.709551615 7 C`,
    "0.000000000 7 D",
    "0.000000005 7 C",
  ]
    .map((event) => `8,0 0 1 ${event} R 64 + 8 [0]\n`)
    .join("");
  expect(await requests(file)).toEqual({
    rows: [
      [0, 709_999_999, 0],
      [710_000_000, 710_000_005, 0],
    ],
    warnings: [],
  });
});

test("the bundled recording holds the 12,000 reads of its job file", async () => {
  const { timesNs, warnings } = await readArrivals(fromRoot("examples/randread.iolog"));
  expect([timesNs.length, warnings]).toEqual([12_000, []]);
});

describe.skipIf(!hasTraces)("real recordings", () => {
  test.each([
    ["blkparse_nvme.txt", 963, 345_484_861],
    ["fio.iolog", 3000, 762_032_000],
    ["fio_clat.log", 3000, 761_000_000],
    ["blkparse-wrapped.txt", 3, 5_000_000],
    ["biosnoop.txt", 3, 900_000],
    ["iosnoop.txt", 3, 700_000],
  ])("%s gives its known count and span", async (file, count, spanNs) => {
    const { timesNs } = await readArrivals(`${traces}/${file}`);
    expect([timesNs.length, timesNs.at(-1)]).toEqual([count, spanNs]);
  });

  test("an averaged log is refused", async () => {
    await expect(readArrivals(`${traces}/fio_averaged_clat.log`)).rejects.toThrow(
      "window averages",
    );
  });
});
