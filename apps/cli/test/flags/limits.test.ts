import { gzipSync } from "node:zlib";
import { test } from "vitest";
import { expectRefusal, save, spawnNdkpi } from "../support/run-cli.ts";

const MIB = 2 ** 20;
const SMALL_HEAP = { env: { ...process.env, NODE_OPTIONS: "--max-old-space-size=256" } };

const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join("\n");
const span = (text) => `{"resourceSpans":[{"scopeSpans":[{"spans":[{"name":${text}`;
const PCAP_HEADER = "d4c3b2a1 0200 0400 00000000 00000000 ffffffff 01000000";
const HUGE_RECORD = "00000000 00000000 00000040 00000040 00000000";

test.for([
  ["a line", "simulate --arrivals", () => `time_ns\n1\n${"7".repeat(40 * MIB)}`, /1,048,576 bytes/],
  ["gzip output", "simulate --arrivals", () => gzipSync("\n".repeat(40 * MIB)), /300 times/],
  ["a span's size", "simulate --arrivals", () => span(`"${"x".repeat(40 * MIB)}`), /4,194,304/],
  ["a span's depth", "analyze", () => span("[".repeat(MIB)), /64 levels/],
  [
    "a capture's record",
    "simulate --arrivals",
    () => Buffer.from((PCAP_HEADER + HUGE_RECORD).replaceAll(" ", ""), "hex"),
    /16,777,216/,
  ],
  [
    "sources",
    "analyze",
    () => `time_ns,event,source\n${rows(1e6, (index) => `${index},interrupt,cq${index}`)}`,
    /4,096 sources/,
  ],
  ["a profile's size", "explain --adapter", () => `["${"x".repeat(40 * MIB)}"]`, /1,048,576 bytes/],
  ["a result's depth", "show", () => "[".repeat(MIB), /64 levels/],
])("past the limit on %s, a 256 MB heap is enough to refuse", ([, command, content, cause]) => {
  expectRefusal(spawnNdkpi(`${command} ${save("large.json", content())}`, SMALL_HEAP), cause);
});

test("a huge grid is refused before it is laid out", () => {
  expectRefusal(
    spawnNdkpi("tune --poisson 1 --intervals 1-4000000000", SMALL_HEAP),
    /100000 values/,
  );
});
