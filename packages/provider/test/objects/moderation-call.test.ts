import {
  DISPATCH_LEVEL,
  MAXULONG,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER,
  STATUS_INVALID_PARAMETER_MIX,
  STATUS_NOT_SUPPORTED,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { cqRig, interruptTimesUs } from "../support/cq-rig.ts";

// The exact times and choices of our model. What the contract demands is in the conformance suite.

describe("the interval", () => {
  test("the whole interval passes, from the completion that satisfies the arm", async () => {
    expect(await interruptTimesUs({ intervalUs: 100, arrivalsUs: [30] })).toEqual([130]);
  });

  test("later completions do not restart the timer", async () => {
    expect(await interruptTimesUs({ intervalUs: 100, arrivalsUs: [0, 40, 80, 120] })).toEqual([
      100, 220,
    ]);
  });

  test("an interval of 1 moderates", async () => {
    expect(await interruptTimesUs({ intervalUs: 1, arrivalsUs: [5] })).toEqual([6]);
  });

  test("an interval of MAXULONG sets no timer", async () => {
    expect(await interruptTimesUs({ count: 3, arrivalsUs: [0, 1, 9e9, 9.1e9] })).toEqual([9e9]);
  });

  test.for([
    [{ maxIntervalUs: 65 }, 100, 65],
    [{ intervalStepUs: 8 }, 23, 16],
    [{ maxIntervalUs: 65, intervalStepUs: 8 }, 100, 64],
    [{ intervalStepUs: 8 }, 7, 0],
  ])(
    "the interval is cut, then rounded down: %j makes %d µs %d",
    async ([profile, intervalUs, expected]) => {
      expect(await interruptTimesUs({ profile, intervalUs, arrivalsUs: [0] })).toEqual([expected]);
    },
  );
});

describe("the count", () => {
  test("the whole count gathers, unless the interval ends first", async () => {
    expect(await interruptTimesUs({ intervalUs: 100, count: 3, arrivalsUs: [0, 1, 2, 3] })).toEqual(
      [2, 103],
    );
  });

  test.for([5, MAXULONG])("a count above the depth never interrupts: %d", async (count) => {
    expect(
      await interruptTimesUs({ depth: 4, intervalUs: 50, count, arrivalsUs: [0, 1, 2, 3] }),
    ).toEqual([50]);
  });

  test("a count equal to the depth is an ordinary count", async () => {
    expect(await interruptTimesUs({ depth: 4, count: 4, arrivalsUs: [0, 1, 2, 3] })).toEqual([3]);
  });

  test("the count is cut to the adapter's maximum", async () => {
    expect(
      await interruptTimesUs({ profile: { maxCount: 2 }, count: 9, arrivalsUs: [0, 1] }),
    ).toEqual([1]);
  });

  test("a trigger that cannot be switched off runs at its maximum", async () => {
    const profile = {
      maxIntervalUs: 65,
      maxCount: 3,
      canSwitchOffInterval: false,
      canSwitchOffCount: false,
    };
    expect(await interruptTimesUs({ profile, count: 2, arrivalsUs: [0] })).toEqual([65]);
    expect(await interruptTimesUs({ profile, intervalUs: 50, arrivalsUs: [0, 1, 2] })).toEqual([2]);
  });
});

describe("statuses", () => {
  test("a missing flag is reported before the invalid mix", () => {
    const { moderate } = cqRig({ profile: { supportsModeration: false } });
    expect(moderate(MAXULONG, MAXULONG)).toBe(STATUS_NOT_SUPPORTED);
  });

  test("a shortage gives STATUS_INSUFFICIENT_RESOURCES and keeps the earlier settings", async () => {
    const rig = cqRig({ profile: { applyDelayNs: 5000 } });
    rig.moderate(30, MAXULONG);
    rig.host.failNext("NdkControlCqInterruptModeration");
    expect(rig.moderate(MAXULONG, MAXULONG)).toBe(STATUS_INVALID_PARAMETER_MIX);
    expect(rig.moderate(70, MAXULONG)).toBe(STATUS_INSUFFICIENT_RESOURCES);
    rig.arm();
    rig.place([10]);
    expect(await rig.callbackTimesUs()).toEqual([40]);
    expect(rig.moderate(70, MAXULONG)).toBe(STATUS_SUCCESS);
  });

  test.for([-1, 1.5, 2 ** 32, Number.NaN])(
    "a value that is no ULONG is an invalid parameter: %d",
    (value) => {
      const { moderate } = cqRig();
      expect([moderate(value, 4), moderate(4, value)]).toEqual([
        STATUS_INVALID_PARAMETER,
        STATUS_INVALID_PARAMETER,
      ]);
    },
  );
});

describe("when settings take effect", () => {
  test("a call from the callback, at DISPATCH_LEVEL, governs the next window", async () => {
    const rig = cqRig();
    rig.onCallback = () => {
      expect(rig.host.currentIrql).toBe(DISPATCH_LEVEL);
      rig.moderate(10, MAXULONG);
    };
    rig.arm();
    rig.place([1, 2]);
    expect(await rig.callbackTimesUs()).toEqual([1, 12]);
  });

  test("settings may apply late, but they do apply", async () => {
    const profile = { applyDelayNs: 10_000 };
    expect(await interruptTimesUs({ profile, intervalUs: 50, arrivalsUs: [9, 11] })).toEqual([
      9, 61,
    ]);
  });

  test.for([
    ["cancel", [[16, 30]]],
    [
      "finish",
      [
        [10, 10],
        [20, 30],
      ],
    ],
  ])("the last call wins, under the %s policy", async ([applyPolicy, expected]) => {
    const rig = cqRig({ profile: { applyDelayNs: 10_000, applyPolicy } });
    const applied = [];
    rig.simulation.observe({
      moderationApplied: (cq) => applied.push([cq.nowNs / 1000, cq.moderation.intervalUs]),
    });
    rig.moderate(10, 4);
    rig.at(3, () => rig.moderate(20, 4));
    rig.at(6, () => rig.moderate(30, 4));
    await rig.callbackTimesUs();
    expect(applied).toEqual(expected);
  });

  test.for([
    [50, MAXULONG, 50, "interval"],
    [200, MAXULONG, 200, "interval"],
    [10, MAXULONG, 30, "interval"],
    [100, 2, 30, "count"],
    [0, 0, 30, "unmoderated"],
  ])(
    "new settings (%d, %d) govern an open window, from its start",
    async ([intervalUs, count, atUs, cause]) => {
      const rig = cqRig();
      rig.moderate(100, MAXULONG);
      rig.arm();
      rig.place([0, 20]);
      rig.at(30, () => rig.moderate(intervalUs, count));
      await rig.callbackTimesUs();
      expect(rig.interrupts).toEqual([{ atUs, cause, tally: 2 }]);
    },
  );

  test.for([
    { depth: 2, to: 8, settings: [50, 3], expected: [2] },
    { depth: 8, to: 3, settings: [50, 4], expected: [50] },
    { depth: 8, to: 3, settings: [MAXULONG, 8], expected: [2] },
  ])(
    "a resize from $depth to $to resolves $settings again",
    async ({ depth, to, settings, expected }) => {
      const rig = cqRig({ depth });
      rig.moderate(...settings);
      expect(rig.resize(to)).toBe(STATUS_SUCCESS);
      rig.arm();
      rig.place([0, 1, 2]);
      expect(await rig.callbackTimesUs()).toEqual(expected);
    },
  );
});
