import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { simulate } from "@ndkpi/experiment";
import { exportSpans, otlpFileExporter } from "@ndkpi/otel";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { Random } from "@ndkpi/rnic/internal";
import { MAXULONG } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { cqRig, FREE } from "../../../provider/test/support/cq-rig.ts";
import { analyzed, logEvents } from "../support/analyzing.ts";

const LAWFUL_TIMERS = ["first-completion", "last-interrupt"];
const poisson = (ratePerSecond) => ({ kind: "poisson", ratePerSecond, completions: 3000 });

async function simulated(options) {
  let csv = null;
  const instrument = (simulation) => {
    csv = logEvents(simulation);
  };
  const result = await simulate({ workload: poisson(200_000), ...options, instrument });
  return { result, csv: csv?.() };
}

const rulesBroken = async (csv, options) => [
  ...new Set((await analyzed(csv, options)).sources[0].contract.breaches.map(({ rule }) => rule)),
];

describe.each(LAWFUL_TIMERS)("a %s timer is never accused", (timerStart) => {
  test.each(Object.values(BUILT_IN_PROFILES).map(({ name }) => name))("on %s", async (adapter) => {
    const settings = [undefined, { intervalUs: 50 }, { count: 8 }, { intervalUs: 40, count: 8 }];
    for (const [seed, moderation] of settings.entries()) {
      const { result, csv } = await simulated({ adapter, timerStart, moderation, seed });
      if (!csv) continue;
      const [source] = (await analyzed(csv)).sources;
      expect(source.contract.verdict, `seed ${seed}`).toBe("passed");
      expect([source.interrupts, source.delivered]).toEqual([result.interrupts, result.delivered]);
    }
  });

  test("under random calls, arms, polls and resizes", async () => {
    for (let seed = 1; seed <= 150; seed++) {
      const random = new Random(seed);
      const pick = (...choices) => choices[random.uint32() % choices.length];
      const applyDelayNs = pick(0, 3000, 40_000);
      const rig = cqRig({
        rearm: pick(true, false),
        profile: { timerStart, applyDelayNs, applyPolicy: pick("cancel", "finish") },
        host: { deliveryNs: pick(0, 2500), interruptCostNs: pick(0, 1500) },
      });
      const csv = logEvents(rig.simulation, { applied: pick(true, false), notified: true });
      rig.moderate(0, 0);
      const steps = [
        () => rig.moderate(pick(0, 5, 30, 200, MAXULONG), pick(1, 2, 6, 40, MAXULONG)),
        () => rig.arm(pick(0, 1, 1, 2)),
        () => rig.arm(pick(1, 2)),
        () => rig.poll(pick(1, 3, 100)),
        () => rig.resize(pick(32, 64)),
      ];
      for (let step = 0; step < 100; step++) rig.at(random.uint32() % 2000, pick(...steps));
      for (const solicited of [true, false]) {
        const timesUs = Array.from({ length: 100 }, () => random.uint32() % 2000);
        rig.place(
          timesUs.sort((a, b) => a - b),
          { solicited },
        );
      }
      await rig.callbackTimesUs();
      // A call may have to wait for one earlier call to finish.
      for (const options of [{}, { settleNs: 2 * applyDelayNs }])
        expect(await rulesBroken(csv(), options), `seed ${seed}`).toEqual([]);
    }
  });
});

describe.each([1, 2, 3])("a fault is found, with seed %i", (seed) => {
  const moderation = { intervalUs: 40, count: 8 };

  test.each([
    ["late", { intervalUs: 41, count: 8 }, "interval-exceeded"],
    ["over the count", { intervalUs: 40, count: 9 }, "count-exceeded"],
  ])("%s", async (_, actual, rule) => {
    const { csv } = await simulated({ moderation: actual, seed });
    expect(await rulesBroken(csv, { moderation })).toEqual([rule]);
  });

  test("without an arm", async () => {
    const rows = (await simulated({ moderation, seed })).csv.split("\n");
    const arms = rows.flatMap((row, index) => (row.includes("armed") ? index : []));
    const csv = rows.toSpliced(arms[seed * 17], 1).join("\n");
    expect(await rulesBroken(csv)).toEqual(["interrupt-without-arm"]);
  });

  test("settings never applied", async () => {
    const rows = (await simulated({ moderation, seed })).csv.split("\n");
    const cells = rows[seed * 500].split(",");
    const call = `${cells[0]},moderated,8,10,,,,${cells.at(-1)}`;
    const csv = rows.toSpliced(seed * 500, 0, call).join("\n");
    expect(await rulesBroken(csv, { settleNs: 100_000 })).toEqual(["settings-not-applied"]);
    expect((await analyzed(csv)).verdict).toBe("cannot tell");
  });
});

test("a last-completion timer breaks the interval under a steady stream", async () => {
  const workload = { kind: "constant", ratePerSecond: 100_000, completions: 200 };
  const moderation = { intervalUs: 50, count: 32 };
  const { csv } = await simulated({ workload, moderation, timerStart: "last-completion" });
  expect(await rulesBroken(csv)).toEqual(["interval-exceeded"]);
});

describe("the estimate", () => {
  const even = { kind: "constant", ratePerSecond: 100_000, completions: 3000 };
  const estimate = async (csv) => {
    const { intervalUs, count } = (await analyzed(csv)).sources[0].estimate;
    return [intervalUs, count];
  };

  test.each([
    [{ moderation: { intervalUs: 50 } }, [50, null]],
    [{ moderation: { intervalUs: 50 }, timerStart: "last-interrupt" }, [50, null]],
    [{ moderation: { count: 8 } }, [null, 8]],
    [{ moderation: { intervalUs: 40, count: 8 } }, [40, 8]],
    [{ moderation: { intervalUs: 5000, count: 8 } }, [null, 8]],
    [{ moderation: { count: 8 }, workload: even }, [null, null]],
    [{}, [null, null]],
  ])("from windows: %j", async (options, expected) => {
    expect(await estimate((await simulated(options)).csv)).toEqual(expected);
  });

  test.each([
    [{ moderation: { intervalUs: 10 }, timerStart: "last-interrupt" }, /interrupt/, [10, null]],
    [{ moderation: { intervalUs: 50 }, ...FREE }, /interrupt/, [50, null]],
    [{ moderation: { count: 8 } }, /interrupt/, [null, null]],
    [{ moderation: { count: 8 }, workload: poisson(20_000) }, /interrupt|polled/, [null, 8]],
    [{ workload: even }, /interrupt/, [null, null]],
    [{}, /interrupt|polled/, [null, null]],
  ])("without placements: %j", async (options, kept, expected) => {
    const rows = (await simulated(options)).csv.split("\n");
    const csv = rows.filter((row, index) => index === 0 || kept.test(row)).join("\n");
    expect(await estimate(csv)).toEqual(expected);
  });
});

describe("our own trace", () => {
  async function traced(options, sampleRatio = 1) {
    const file = new PassThrough();
    const bytes = buffer(file);
    let tracing = null;
    const instrument = (simulation) => {
      tracing = exportSpans(simulation, { exporters: [otlpFileExporter(file)], sampleRatio });
    };
    const result = await simulate({ workload: poisson(200_000), ...options, instrument });
    await tracing.finish();
    file.end();
    return { result, analysis: await analyzed(await bytes) };
  }

  test.each([
    {},
    { moderation: { intervalUs: 40, count: 8 } },
    { moderation: { intervalUs: 40, count: 8 }, adapter: "mlx5" },
    { moderation: { count: 7 }, adapter: "coarse" },
    { moderation: { intervalUs: 500 }, cqDepth: 64 },
    {
      moderation: { intervalUs: 20 },
      workload: { kind: "closed-loop", inFlight: 4, serviceNs: 9000, completions: 500 },
    },
  ])("gives simulate's figures, and passes: %j", async (options) => {
    const { result, analysis } = await traced(options);
    const { interrupts, causes, latencyNs, delivered } = result;
    expect(analysis.sources).toContainEqual(
      expect.objectContaining({ interrupts, causes, latencyNs, delivered }),
    );
    expect(analysis.verdict).toBe("passed");
  });

  test("cannot be judged when it is sampled", async () => {
    const { analysis } = await traced({ moderation: { count: 8 } }, 0.5);
    expect(analysis.verdict).toBe("cannot tell");
    expect(analysis.warnings.join()).toContain("sampled");
    expect(analysis.sources[0].estimate.intervalUs).toBeNull();
  });
});
