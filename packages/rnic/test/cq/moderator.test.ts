import { MAXULONG } from "@ndkpi/types";
import { expect, test } from "vitest";
import { Moderator } from "../../src/cq/moderator.ts";
import { Clock } from "../../src/time/clock.ts";
import { Timer } from "../../src/time/timer.ts";

/** Each interrupt's time in µs and its cause, for a consumer that drains and arms at once. */
function interrupts({
  intervalUs = MAXULONG,
  count = MAXULONG,
  timerStart = "first-completion",
  arrivalsUs,
}) {
  const clock = new Clock();
  const raised = [];
  const moderator = new Moderator(clock, timerStart, null, (cause) => {
    raised.push(`${clock.nowNs / 1000} ${cause}`);
    moderator.onArmed(0);
  });
  const mode = intervalUs === MAXULONG ? "count" : count === MAXULONG ? "interval" : "both";
  moderator.apply({ mode, intervalUs, count });
  for (const atUs of arrivalsUs)
    clock.schedule(new Timer("placement", () => moderator.onPlaced(true)), 1000 * atUs);
  clock.run(Infinity, false);
  return raised;
}

test("the completion that reaches the count raises the interrupt, and a short batch is stranded", () => {
  expect(interrupts({ count: 3, arrivalsUs: [0, 10, 20, 30, 40] })).toEqual(["20 count"]);
});

test("whichever comes first, the count or the interval, ends the window", () => {
  expect(interrupts({ intervalUs: 50, count: 3, arrivalsUs: [10, 25, 40, 80, 100] })).toEqual([
    "40 count",
    "130 interval",
  ]);
});

test.for([
  ["first-completion", [100, 220]],
  ["last-interrupt", [0, 100, 200]],
  ["last-completion", [220]],
])("an interval of 100 µs runs from the %s", ([timerStart, timesUs]) => {
  expect(interrupts({ intervalUs: 100, timerStart, arrivalsUs: [0, 40, 80, 120] })).toEqual(
    timesUs.map((atUs) => `${atUs} interval`),
  );
});
