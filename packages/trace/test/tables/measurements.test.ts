import { Readable } from "node:stream";
import { readMeasurements } from "@ndkpi/trace";
import { MAXULONG } from "@ndkpi/types";
import { expect, test } from "vitest";
import { refusal } from "../support/reading.ts";

const read = (content) => readMeasurements(Readable.from([Buffer.from(content)]), { name: "in" });

const TABLE = "interval_us,count,cpu_share,p99_us\n10,max,0.25,64.5\n100,8,0.125,\n";

test.for([
  ["as it is", TABLE],
  ["in UTF-16", Buffer.from(`\ufeff${TABLE.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["with decimal commas", TABLE.replaceAll(",", ";").replaceAll(".", ",")],
  ["with tabs", TABLE.replaceAll(",", "\t")],
  [
    "from a spreadsheet",
    'Interval (µs),Count,CPU share,P99 us,\n10,MAX,25%,"64.5",\n100,8,12.5%,N/A,',
  ],
  [
    "from a data frame",
    ",p99_us,cpu_share,count,interval_us\n0,64.5,.25,4294967295,10\n1,NaN,0.125,8,100",
  ],
])("a table of measurements is read %s", async ([, content]) => {
  expect(await read(content)).toEqual({
    rows: [
      { intervalUs: 10, count: MAXULONG, cpuShare: 0.25, p99Us: 64.5, line: 2 },
      { intervalUs: 100, count: 8, cpuShare: 0.125, line: 3 },
    ],
    warnings: [],
  });
});

test("-0 is 0", async () => {
  expect((await read("interval_us,count,p50_us\n-0,2,3")).rows[0].intervalUs).toBe(0);
});

test.for([
  ["interval_us,count,p95_us\n1,2,3", /^in:1:.*"p95_us" is unknown.*p99_us/],
  ["interval_us,p50_us\n1,2", /count is missing/],
  ["interval_us,count\n1,2", /no measured figure/],
  ["interval_us,count,p50_us,P50_us\n1,2,3,4", /p50_us appears twice/],
  ["10,4,0.5\n20,4,0.4", /no header/],
  ["interval_us,count,p50_us\n1,2,3\n1.5,2,3", /^in:3:.*"1.5".*whole number/],
  ["interval_us,count,p50_us\n1,,3", /^in:2:.*"count"/],
  ["interval_us,count,p50_us\n1,2,-3", /^in:2:.*"-3".*above 0/],
  ["interval_us,count,p50_us\n1,2,fast", /^in:2:.*"fast"/],
  [`interval_us,count,p50_us\n${"1,2,3\n".repeat(201)}`, /200 rows/],
])("a faulty table is refused by its cause: %#", async ([content, cause]) => {
  expect(await refusal(content, {}, read)).toMatch(cause);
});
