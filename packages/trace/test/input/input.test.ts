import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { InputError, readArrivals } from "@ndkpi/trace";
import fc from "fast-check";
import { expect, test } from "vitest";
import { refused } from "../support/analyzing.ts";
import { hex } from "../support/captures.ts";
import { read, refusal } from "../support/reading.ts";

const LONG = `time_ns,µ\n${Array.from({ length: 30_000 }, (_, row) => `${row},é\r\n`).join("")}`;

test("a missing file is named", async () => {
  await expect(readArrivals("no/such.csv")).rejects.toThrow(/^no\/such.csv: There is no such file/);
});

test.each<[string, string | Uint8Array, RegExp]>([
  ["an empty file", " \n", /empty/],
  ["a header alone", "time_ns\n", /no times/],
  ["a binary file", Buffer.of(0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0), /binary/],
  ["JSON", '{\n"time": 1\n}', /JSON/],
  ["prose", "Dear reader,\nnothing was recorded.\n", /no known format/],
  ["an endless line", `time_ns\n1\n${"7".repeat(2 ** 21)}`, /^in:3: .*1,048,576 bytes/],
  ["an endless quote", `time_ns,a\n1,a\n2,"${"x\n".repeat(2 ** 20)}`, /^in:3: .*1,048,576/],
  ["gzipped filler", gzipSync(Buffer.alloc(40 * 2 ** 20, "\n")), /300 times/],
])("%s is refused", async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

const binary = (start: string) => Buffer.concat([hex(start), Buffer.alloc(600)]);

test.each<[string, string | Uint8Array, string]>([
  ["ETL", binary(`00200000 ${"00".repeat(68)} 020002c0`), "pktmon etl2pcap FILE"],
  ["blktrace, little-endian", binary("07746165"), "blkparse -i FILE"],
  ["blktrace, big-endian", binary("65617407"), "blkparse -i FILE"],
  ["trace.dat", binary("170844 74726163696e67 3600"), "trace-cmd report"],
  ["perf.data", binary("50455246494c4532"), "perf script"],
  ["Network Monitor", binary("474d4255 0002"), "editcap FILE"],
  ["a Collector's file with zstd", binary("00000120 28b52ffd"), "without the compression"],
  ["classic Jaeger", '{"data":[{"traceID":"ab","spans":[]}]}', "/api/v3/traces/"],
  ["one Jaeger trace", '{\n  "traceID": "ab",\n  "spans": []\n}', "/api/v3/traces/"],
])("%s is named with its remedy, as traffic and as interrupts", async (_, content, remedy) => {
  expect(await refusal(content)).toContain(remedy);
  expect(await refused(gzipSync(content))).toContain(remedy);
});

test("a binary file is taken for ETL by its name too", async () => {
  expect(await refusal(binary("00200000"), { name: "a.ETL" })).toContain("xperf -i FILE");
});

test("a bad option names its flag", async () => {
  expect(await refusal("1\n", { timeColumn: 0 })).toContain("--time-column");
});

test("text from the file is shortened and cannot drive the terminal", async () => {
  const message = await refusal(`time_ns\n1\n\x1b[2J${"x".repeat(5000)}\n`);
  expect(message).toContain("\\u{1b}[2J");
  expect(message.length).toBeLessThan(250);
});

test("a cut-off gzip file is refused, or read up to its last whole line", async () => {
  const cut = gzipSync(LONG).subarray(0, 40_000);
  expect(await refusal(cut)).toMatch(/cut off.*--skip-damaged/);
  const { timesNs, warnings } = await read(cut, { skipDamaged: true });
  expect(timesNs.length).toBeGreaterThan(10_000);
  expect(timesNs.every((time, row) => time === row)).toBe(true);
  expect(warnings.join()).toContain("cut off");
});

test("a refusal closes the stream", async () => {
  const stream = Readable.from([Buffer.from(`time_ns\n1\nx\n${LONG}`), Buffer.from(LONG)]);
  await expect(readArrivals(stream)).rejects.toThrow(InputError);
  expect(stream.destroyed).toBe(true);
});

test("the result does not depend on where a stream cuts its chunks", async () => {
  const files = fc.constantFrom(Buffer.from(LONG), Buffer.from(LONG, "utf16le"), gzipSync(LONG));
  await fc.assert(
    fc.asyncProperty(files, fc.integer({ min: 101, max: 70_000 }), async (bytes, size) => {
      // One buffer is filled again and again, as a careful reader of files would.
      async function* chunks(): AsyncGenerator<Uint8Array> {
        const chunk = Buffer.alloc(size);
        for (let at = 0; at < bytes.length; at += size)
          yield chunk.subarray(0, bytes.copy(chunk, 0, at));
      }
      const { timesNs } = await readArrivals(chunks());
      expect(timesNs.length).toBe(30_000);
      expect(timesNs.every((time, row) => time === row)).toBe(true);
    }),
    { seed: 2, numRuns: 12 },
  );
});
