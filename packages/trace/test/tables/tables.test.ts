import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { read, refusal, times } from "../support/reading.ts";

describe("a file gives the clean file's result when saved with", () => {
  const clean = "Time (µs),op\n0.5,read\n12.25,read\n1234.125,write\n";
  const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
  test.each<[string, string | Uint8Array]>([
    ["nothing changed", clean],
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16", utf16(`\ufeff${clean}`)],
    ["big-endian UTF-16", utf16(`\ufeff${clean}`).swap16()],
    ["unmarked UTF-16", utf16(clean)],
    ["Windows-1252", Buffer.from(clean, "latin1")],
    ["a stray byte in UTF-8", Buffer.concat([Buffer.from(clean.trim()), Buffer.of(0xe9, 10)])],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["no last line ending", clean.trim()],
    ["gzip", gzipSync(clean)],
    [
      "gzip in two members",
      Buffer.concat([gzipSync(clean.slice(0, 20)), gzipSync(clean.slice(20))]),
    ],
    ["gzip and padding", Buffer.concat([gzipSync(clean), Buffer.alloc(200_000)])],
    ["tabs", clean.replaceAll(",", "\t")],
    ["aligned columns", "time_us     op\n    0.5   read\n  12.25   read\n1234.125  write\n"],
    ["semicolons and decimal commas", clean.replaceAll(",", ";").replaceAll(".", ",")],
    ["a sep= line", `sep=;\n${clean.replaceAll(",", ";")}`],
    ["quoted decimal commas", 'time_us,op\n"0,5",r\n"12,25",r\n"1.234,125",w\n'],
    ["decimal commas in one column", "time_us\n0,5\n12,25\n1234,125\n"],
    ["thousands separators", clean.replace("1234.125", '"1,234.125"')],
    ["spaces between thousands", clean.replace("1234", "1\u202f234")],
    ["quoted and padded cells", ' "op" , "time_us"\n "a,""b" , " 0.5"\nb, 12.25 \nc,"1234.125"\n'],
    ["a line break in a cell", 'op,time_us\n"a\nb,7\nc",0.5\nb,12.25\nc,1234.125\n'],
    ["capitals", clean.toUpperCase()],
    ["blank rows", `\n${clean.replaceAll("\n", "\n\n,\n")}`],
    ["comments", `# made by a tool\n${clean}# 7,end\n`],
    ["a header in a comment", `# ${clean}`],
    ["a title", `Time report, 2025\nHost a\n\n${clean}`],
    ["a delimiter after each line", "time_us,\n0.5,\n12.25,\n1234.125,\n"],
    ["exponents", "time_s\n5e-7\n1.225E-05\n0.1234125e-2\n"],
    ["negative times", "time_us\n-12\n-0.25\n+1221.625\n"],
    [
      "ISO 8601",
      "timestamp\n2024-02-29T23:59:59.999999999Z\n2024-03-01 01:00:00.000011749+01:00\n2024-02-29T18:30:00.001233624-0530\n",
    ],
  ])("%s", async (_, content) => {
    expect(await times(content)).toEqual([0, 11_750, 1_233_625]);
  });
});

describe("the unit", () => {
  test.each([
    ["time_ns", 1],
    ["timestampUs", 1e3],
    ["Time [msec]", 1e6],
    ["Time (s)", 1e9],
    ["FILETIME", 100],
  ])("comes from the header %s", async (name, ns) => {
    expect(await times(`${name}\n1\n2\n`)).toEqual([0, ns]);
  });

  test.each(["1\n2\n", "time\n1\n2\n", "time (100 ns)\n1\n2\n"])(
    "is not guessed: %j",
    async (text) => {
      expect(await refusal(text)).toContain("--time-unit");
    },
  );

  test("from the flag overrides the header, with a warning", async () => {
    const { timesNs, warnings } = await read("time_ms\n1\n2\n", { timeUnit: "us" });
    expect(timesNs[1]).toBe(1000);
    expect(warnings.join()).toContain("--time-unit");
  });
});

describe("the column", () => {
  test("is the one named as a time, not as a duration", async () => {
    expect(await times("response_time_us,time_us\n9,1\n5,3\n")).toEqual([0, 2000]);
  });

  test("must be chosen when two could be meant, in any letter case", async () => {
    const text = "issue_time_ns,done_time_ns\n1,10\n2,30\n";
    expect(await refusal(text)).toMatch(/^in:1: .*--time-column/);
    expect(await times(text, { timeColumn: "DONE_time_ns" })).toEqual([0, 20]);
    expect(await refusal(text, { timeColumn: 3 })).toContain("no column 3");
  });

  test("is a number in MSR Cambridge's layout, whose FILETIME exceeds 2^53", async () => {
    const text = "128166372003061629,hm,1,Read,70,4096,9\n128166372003061632,hm,1,Write,8,512,7\n";
    expect(await times(text, { timeColumn: 1, timeUnit: "filetime" })).toEqual([0, 300]);
  });

  test("is a number in Alibaba's layout", async () => {
    const text = "7,R,4096,512,1577808000000626\n7,W,0,512,1577808000001000\n";
    expect(await times(text, { timeColumn: "5", timeUnit: "us" })).toEqual([0, 374_000]);
  });
});

describe("an ambiguous number", () => {
  test("needs --decimal", async () => {
    const text = "time_us;op\n1.234;r\n2.000;w\n";
    expect(await refusal(text)).toMatch(/^in:2: "1.234".*--decimal/);
    expect(await times(text, { decimal: "point" })).toEqual([0, 766]);
    expect(await times(text, { decimal: "comma" })).toEqual([0, 766_000]);
  });

  test("is settled by another in its column, or by commas between cells", async () => {
    expect(await times("time_us\n1,234\n2,5\n")).toEqual([0, 1266]);
    expect(await times("time_ns\n1.234\n1.000.234\n")).toEqual([0, 999_000]);
    expect(await times("time_us,op\n1.234,r\n2.000,w\n")).toEqual([0, 766]);
  });

  test("that may be two cells names both flags", async () => {
    expect(await refusal("1,5\n2,25\n", { timeUnit: "us" })).toMatch(/--time-column.*--decimal/);
    expect(await times("1,5\n2,25\n", { timeUnit: "us", decimal: "comma" })).toEqual([0, 750]);
  });
});

describe("no row is dropped in silence:", () => {
  test.each([
    ["a cell that is not a time", "time_ns,op\n1,r\nn/a,r\n3,r\n", 3],
    ["an empty cell", "time_ns,op\n1,r\n,r\n3,r\n", 3],
    ["a spreadsheet's error value", "time_ns\n1\n#N/A\n3\n", 3],
    ["a damaged first row", "time_ns\nn/a\n1\n3\n", 2],
    ["a damaged first row with no header", "2x\n1\n3\n", 1],
    ["a row with too many cells", "time_ns,op\n1,r\n2,5,r\n3,r\n", 3],
    ["a cut-off last row", "time_ns,op\n1,r\n3,r\n4", 4],
    ["an open quote", 'time_ns,op\n1,r\n3,r\n4,"r\n', 4],
    [
      "a day that does not exist",
      "time\n2025-02-01T00:00:00Z\n2025-02-30T00:00:00Z\n2025-02-01T00:00:00.000000002Z\n",
      3,
    ],
  ])("%s is refused, or skipped and counted", async (_, text, line) => {
    expect(await refusal(text, { timeUnit: "ns" })).toMatch(
      new RegExp(`^in:${line}: .*--skip-damaged`),
    );
    const { timesNs, warnings } = await read(text, { timeUnit: "ns", skipDamaged: true });
    expect([...timesNs]).toEqual([0, 2]);
    expect(warnings).toEqual([`Skipped 1 damaged line (line ${line}).`]);
  });

  test("a first line taken for a header is named", async () => {
    expect((await read("n/a\n1\n", { timeUnit: "ns" })).warnings.join()).toContain('"n/a"');
  });
});

test("a table of events gets a warning, unless it holds only placements", async () => {
  const placed = "time_ns,event\n0,placed\n5,placed\n";
  expect((await read(placed)).warnings).toEqual([]);
  expect((await read(`${placed}9,interrupt\n`)).warnings.join()).toContain('"placed" rows');
});
