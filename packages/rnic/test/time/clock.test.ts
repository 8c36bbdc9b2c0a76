import fc from "fast-check";
import { expect, test } from "vitest";
import { Clock } from "../../src/time/clock.ts";
import { Timer } from "../../src/time/timer.ts";

const PHASES = ["placement", "timer", "host"];

test("events run by time, then phase, then order of scheduling; cancelled ones do not", () => {
  const event = fc.record({ atNs: fc.nat(20), phase: fc.nat(2), cancelled: fc.boolean() });
  const property = fc.property(fc.array(event, { maxLength: 200, size: "max" }), (events) => {
    const clock = new Clock();
    const ran = [];
    const timers = events.map(
      (each) => new Timer(PHASES[each.phase], () => ran.push(events.indexOf(each))),
    );
    for (const [index, { atNs }] of events.entries()) clock.schedule(timers[index], atNs);
    for (const [index, { cancelled }] of events.entries())
      if (cancelled) clock.cancel(timers[index]);
    clock.run(Infinity, false);
    const expected = events
      .filter(({ cancelled }) => !cancelled)
      .toSorted((a, b) => a.atNs - b.atNs || a.phase - b.phase);
    expect(ran).toEqual(expected.map((each) => events.indexOf(each)));
  });
  fc.assert(property, { seed: 1 });
});

test("a time that a number cannot hold exactly is refused", () => {
  expect(() => new Clock().schedule(new Timer("host", () => {}), 2 ** 53)).toThrow(/104 days/);
});
