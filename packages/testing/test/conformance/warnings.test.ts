import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { runConformance, simulatedProvider } from "@ndkpi/testing";
import { STATUS_SUCCESS } from "@ndkpi/types";
import { expect, test } from "vitest";
import { warningsAbout } from "../../src/conformance/warnings.ts";
import { alteredProvider } from "../support/simulated-fixture.ts";

const SEEDS = Array.from({ length: 40 }, (_, index) => index + 1);
const WARNING = expect.stringMatching(/sets the moderation flag .* never deferred an interrupt/);

const neverModerates = alteredProvider(
  {
    NdkControlCqInterruptModeration: ({ real }, cq, ...settings) =>
      real(cq, ...settings) || real(cq, 0, 0),
  },
  "mlx4",
);

async function seedsThatWarn(provider, chaos) {
  const seeds = [];
  for (const seed of SEEDS)
    if ((await warningsAbout(provider, { seed, runs: 1, chaos })).length > 0) seeds.push(seed);
  return seeds;
}

test("a provider that accepts settings and never moderates passes, with a warning", async () => {
  expect(await runConformance(neverModerates)).toMatchObject({ failed: 0, warnings: [WARNING] });
});

test("jitter is not taken for moderation", async () => {
  const jitters = alteredProvider(
    { NdkControlCqInterruptModeration: () => STATUS_SUCCESS },
    "mlx4",
  );
  expect(await seedsThatWarn(jitters, true)).toEqual(SEEDS);
});

test.for(BUILT_IN_PROFILES)("early interrupts bring $name no warning", async ({ name }) => {
  expect(await seedsThatWarn(simulatedProvider(name), true)).toEqual([]);
});

test.for(["first-completion", "last-interrupt"])(
  "a timer from the %s counts, though it is shorter than the tolerance",
  async (timerStart) => {
    const provider = simulatedProvider({
      name: "brief",
      timerStart,
      maxIntervalUs: 10,
      canSwitchOffInterval: false,
    });
    expect(await warningsAbout(provider, { seed: 1, runs: 1, chaos: false })).toEqual([]);
  },
);

test("one seed that moderates is enough", async () => {
  const provider = (run) => (run.seed === 3 ? simulatedProvider() : neverModerates)(run);
  expect(await warningsAbout(provider, { seed: 1, runs: 2, chaos: false })).toEqual([WARNING]);
  expect(await warningsAbout(provider, { seed: 1, runs: 4, chaos: false })).toEqual([]);
});
