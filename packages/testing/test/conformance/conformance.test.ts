import { Simulation } from "@ndkpi/provider";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { runConformance, simulatedProvider } from "@ndkpi/testing";
import { STATUS_INSUFFICIENT_RESOURCES, STATUS_PENDING } from "@ndkpi/types";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runCase } from "../../src/conformance/run-case.ts";
import { CONFORMANCE_CASES } from "../../src/conformance/suite.ts";
import { alteredProvider, simulatedFixture } from "../support/simulated-fixture.ts";

const ONE_RUN = { seed: 1, chaos: false };
const withStatus = ({ cases }, wanted) => cases.filter(({ status }) => status === wanted);
const reasons = (result, status) => [...new Set(withStatus(result, status).map((c) => c.reason))];

/** What each profile lacks. */
const SKIPS = {
  unmoderated: ["The adapter lacks the moderation flag."],
  minimal: [
    "A request takes only one SGE.",
    "The adapter has no shared receive queues.",
    "The adapter lacks the local invalidation flag.",
    "The adapter lacks the loopback flag.",
    "The adapter lacks the moderation flag.",
    "The adapter lacks the resize flag.",
    "The adapter takes too little inline data.",
  ],
};

describe.for(BUILT_IN_PROFILES.map((profile, index) => ({ ...profile, index })))(
  "$name",
  ({ name, index }) => {
    test.for([{ chaos: false }, { chaos: true, seed: 1 + 3 * index, runs: 3 }])(
      "passes with %j",
      async (options) => {
        const result = await runConformance(simulatedProvider(name), options);
        expect(withStatus(result, "failed")).toEqual([]);
        expect(reasons(result, "skipped").sort()).toEqual(SKIPS[name] ?? []);
        expect(result.warnings).toEqual([]);
        expect(result.passed + result.skipped).toBe(CONFORMANCE_CASES.length);
      },
    );
  },
);

test.for([
  ["every call pends", () => simulatedFixture({ adapter: "mlx5", completeCalls: "pending" })],
  [
    "the adapter is slow and small",
    simulatedProvider({
      name: "slow",
      linkLatencyNs: 3_000_001,
      requestNs: 500_000,
      linkGbps: 0.1,
      applyDelayNs: 90_000_000,
      applyPolicy: "finish",
      maxCqDepth: 16,
      maxCount: 3,
      canSwitchOffCount: false,
      intervalStepUs: 1000,
    }),
  ],
])("a provider passes where %s", async ([, provider]) => {
  const result = await runConformance(provider);
  expect(result.cases.filter(({ status }) => status !== "passed")).toEqual([]);
});

test("the simulated provider passes with its limits varied", async () => {
  const varied = (run) => {
    const simulation = new Simulation({ ...run, varyLimits: true });
    const hosts = [
      simulation.addHost({ adapter: "mlx5" }),
      simulation.addHost({ adapter: "mlx5" }),
    ];
    return { ...simulatedProvider("mlx5")(run), hosts, run: (main) => simulation.run(main) };
  };
  expect(withStatus(await runConformance(varied, { chaos: true, runs: 4 }), "failed")).toEqual([]);
});

test("an adapter below what the cases take for granted is skipped", async () => {
  const result = await runConformance(
    simulatedProvider({ name: "no reads", maxOutboundReadLimit: 0 }),
  );
  expect(result.skipped).toBe(CONFORMANCE_CASES.length);
  expect(reasons(result, "skipped")).toEqual([
    "The cases need a MaxOutboundReadLimit of 1 or more.",
  ]);
});

test("a host without the management members skips their cases", async () => {
  const result = await runConformance(() => {
    const fixture = simulatedFixture();
    for (const host of fixture.hosts)
      Object.assign(host, { queryOid: undefined, setOid: undefined, onNdkDisable: undefined });
    return fixture;
  });
  expect(result.failed).toBe(0);
  expect(reasons(result, "skipped")).toEqual([
    "The host has no queryOid.",
    "The host has no onNdkDisable.",
    "The host has no setOid.",
  ]);
});

test("a shortage of resources at the moderation call skips, and fails nothing", async () => {
  const result = await runConformance(
    alteredProvider({
      NdkControlCqInterruptModeration: ({ real }, ...args) =>
        real(...args) || STATUS_INSUFFICIENT_RESOURCES,
    }),
  );
  expect(result.failed).toBe(0);
  expect(reasons(result, "skipped")).toEqual(["The provider was short of resources."]);
});

test("no two cases have the same name", () => {
  expect(new Set(CONFORMANCE_CASES.map(({ name }) => name)).size).toBe(CONFORMANCE_CASES.length);
});

test("a case counts once, and carries the first seed that fails it", async () => {
  const pends = alteredProvider({ NdkControlCqInterruptModeration: () => STATUS_PENDING });
  const result = await runConformance(
    (run) => (run.seed >= 8 && run.chaos ? pends : simulatedProvider())(run),
    { seed: 7, runs: 3, chaos: true },
  );
  const failures = withStatus(result, "failed");
  expect(result.failed).toBe(failures.length);
  expect(result.passed + result.failed).toBe(CONFORMANCE_CASES.length);
  expect(new Set(failures.map(({ seed }) => seed))).toEqual(new Set([8]));
  expect(failures[0].findings[0].rule).toBe("moderation-pending");
  expect(failures[0].recentCalls.at(-1)).toContain("NdkControlCqInterruptModeration");
});

test.for(["NdkConnect", "NdkCreateConnector", "NdkCloseListener", "closeAdapter"])(
  "a throw from %s fails cases with its message, and is not left unhandled",
  async (entry) => {
    const result = await runConformance(
      alteredProvider({
        [entry]: () => {
          throw new Error("Not written yet.");
        },
      }),
    );
    expect(result.failed).toBeGreaterThan(0);
    for (const reason of reasons(result, "failed")) expect(reason).toContain("Not written yet.");
  },
);

describe("a hang is a failure", () => {
  const [anyCase] = CONFORMANCE_CASES;

  test("when all wait", async () => {
    const provider = alteredProvider({ closeAdapter: () => new Promise(() => {}) });
    expect((await runCase(anyCase, provider, ONE_RUN)).reason).toMatch(/hangs .* no event is left/);
  });

  test("when the provider goes round in circles", async () => {
    const spin = (host) => new Promise(() => host.after(1, () => spin(host)));
    const provider = alteredProvider({ closeAdapter: ({ host }) => spin(host) });
    expect((await runCase(anyCase, provider, ONE_RUN)).reason).toMatch(/hangs .* 100000 events/);
  });

  test("when the fixture never notices", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const provider = () => ({ ...simulatedFixture(), run: (main) => main() });
    const result = runCase(anyCase, provider, { seed: 5, chaos: false });
    await vi.advanceTimersByTimeAsync(30_000);
    expect(await result).toMatchObject({ seed: 5, reason: expect.stringMatching(/hangs.* 30 s/) });
  });
});

test("a fixture that does not run the cases passes none", async () => {
  const result = await runConformance(() => ({ ...simulatedFixture(), run: async () => {} }));
  expect(result.passed).toBe(0);
  expect(reasons(result, "failed")).toEqual([expect.stringContaining("run did not return")]);
});

test.for([
  [simulatedFixture(), {}, /must be a function/],
  [() => ({ ...simulatedFixture(), hosts: [{}, {}] }), {}, /hosts\[0\]\.openAdapter/],
  [() => ({ ...simulatedFixture(), toleranceNs: 0 }), {}, /toleranceNs/],
  [simulatedProvider("mlx9"), {}, /No adapter is named "mlx9"/],
  [simulatedProvider(), { runs: 0 }, /runs/],
  [simulatedProvider(), { seed: Number.MAX_SAFE_INTEGER, runs: 2 }, /last seed/],
])("bad input is refused: %#", async ([provider, options, cause]) => {
  await expect(runConformance(provider, options)).rejects.toThrow(cause);
});
