import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { expectRefusal, ndkpi, ndkpiJson, read, save, scratch } from "../support/run-cli.ts";

// One request every 100 µs, so that each has an interrupt of its own under these intervals. At
// 2 µs an interrupt and 8 µs of work, the CPU is 10% busy. The host answers 11 µs after the interval.
const LOAD = "--constant 10000 --completions 300";
const KNOWN = "--delivery-ns 1000 --interrupt-cost-ns 2000 --completion-cost-ns 0";
const HEADER = "interval_us,count,cpu_share,p50_us\n";
save("measured.csv", `${HEADER}10,max,0.1,51\n50,max,0.1,91\n`);

let fit = null;
beforeAll(async () => {
  fit = await ndkpi(`calibrate measured.csv ${LOAD} ${KNOWN} --save machine.json`);
});

test("calibrate prints measured beside fitted, and saves the machine", () => {
  expect(fit).toMatchObject({ status: 0, stderr: "" });
  expect(fit.stdout).toMatch(/interval 10 µs, count max +CPU use +10.0% +10.0%/);
  expect(fit.stdout).toMatch(/Next, measure/);
  const machine = JSON.parse(read("machine.json"));
  expect(machine).toMatchObject({
    formatVersion: 1,
    interruptCostNs: 2000,
    timerStart: "first-completion",
    fit: { fitted: ["workCostNs", "outsideP50Ns", "timerStart"] },
  });
  expect(machine.workCostNs / 8000).toBeCloseTo(1, 1);
  expect(machine.outsideP50Ns / 30_000).toBeCloseTo(1, 1);
});

test("--machine gives a run the fitted values, and a flag overrides one", async () => {
  const run = `simulate ${LOAD} --interval 30 --machine machine.json`;
  const fitted = await ndkpiJson(run);
  expect(fitted.responseNs.p50 / 71_000).toBeCloseTo(1, 2);
  expect((await ndkpi(run)).stdout).toMatch(/Costs +fitted to 2 measured settings/);

  const { assumptions, cpuShare } = await ndkpiJson(`${run} --work-cost-ns 18000`);
  expect(cpuShare).toBeCloseTo(0.2, 2);
  expect(assumptions).toMatchObject({
    costs: "fitted",
    outsideP50Ns: fitted.assumptions.outsideP50Ns,
    fit: { fitted: ["outsideP50Ns", "timerStart"] },
  });
});

test.for([
  [`${HEADER}10,max,0.1,51\n`, /Too few rows/],
  [`${HEADER}10,max,0.1,51\n10,max,0.5,51\n`, /line 2 and line 3 contradict/],
  ["interval_us,count,p95_us\n10,max,5\n", /"p95_us" is unknown/],
])("a faulty table is refused, and nothing is saved: %#", async ([content, cause]) => {
  expectRefusal(await ndkpi(`calibrate ${save("bad.csv", content)} ${LOAD} --save no.json`), cause);
  expect(existsSync(join(scratch, "no.json"))).toBe(false);
});

test("calibrate never saves over its own table", async () => {
  expectRefusal(await ndkpi(`calibrate measured.csv ${LOAD} --save measured.csv`), /measured.csv/);
  expect(read("measured.csv")).toContain(HEADER);
});

test.for([
  ['{"workCost": 5}', /bad.json.*workCost/],
  ['{"cpus": 0}', /bad.json.*cpus/],
  ['{"adapter": "nope"}', /bad.json.*nope/],
  ['{"command": "calibrate"}', /not a machine/],
  ["[]", /bad.json/],
])("the machine %s is refused", async ([content, cause]) => {
  expectRefusal(await ndkpi(`simulate ${LOAD} --machine ${save("bad.json", content)}`), cause);
});
