import { inspect } from "node:util";
import { Adapter } from "@ndkpi/consumer";
import { HangError } from "@ndkpi/provider";
import { runSeeds } from "@ndkpi/testing";
import { expect, test } from "vitest";

const failureOf = (body, options) => runSeeds(body, options).catch((error) => error);

test("seeds count up from the first, and stop at a failure", async () => {
  const seen = [];
  const error = new Error("Not this one");
  const failure = await failureOf(
    ({ seed }) => {
      if (seen.push(seed) === 3) throw error;
    },
    { seed: 40, runs: 10, chaos: false },
  );
  expect(seen).toEqual([40, 41, 42]);
  expect(failure).toMatchObject({ name: "SeedFailure", seed: 42, cause: error });
  expect(failure.message).toMatch(/^Seed 42 fails.*\n\nNot this one$/);
});

test("an assertion that fails inside a callback fails the seed", async () => {
  const failure = await failureOf(({ addHost, simulation }) => {
    addHost().defer(() => expect(1).toBe(2));
    return simulation.sleep(1000);
  });
  expect(failure.message).toContain("expected 1 to be 2");
});

test("a broken rule fails a body that returns", async () => {
  const failure = await failureOf(({ addHost }) => Adapter.open(addHost()));
  expect(failure.findings).toMatchObject([{ rule: "object-never-closed" }]);
  expect(failure.message).toContain("error object-never-closed: host1 adapter 1");
});

test("a printed failure gives each finding once, and its JSON still has them", async () => {
  const failure = await failureOf(({ addHost }) => Adapter.open(addHost()));
  expect(inspect(failure, { depth: 5 }).match(/object-never-closed/g)).toHaveLength(1);
  expect(JSON.parse(JSON.stringify(failure)).findings).toEqual(failure.findings);
});

test("a run that goes round in circles is a hang", async () => {
  const failure = await failureOf(
    async ({ simulation }) => {
      for (;;) await simulation.sleep(1);
    },
    { eventLimit: 500 },
  );
  expect(failure.cause).toBeInstanceOf(HangError);
  expect(failure.message).toContain("has not ended after 500 events");
});

test("the report names the faults that the seed brought about", async () => {
  const failure = await failureOf(
    async ({ addHost }) => {
      await using adapter = await Adapter.open(addHost());
      await adapter.createPd();
    },
    { faults: ["resources"], chaos: false },
  );
  expect(failure.message).toMatch(
    /Faults:\n {2}at 0 ns, host1: NdkCreatePd ran short of resources/,
  );
});

test("warnings come back once, and fail nothing", async () => {
  const { warnings } = await runSeeds(async ({ addHost }) => {
    await using adapter = await Adapter.open(addHost());
    const [cq, pd] = [await adapter.createCq({ depth: 2 }), await adapter.createPd()];
    await pd.createQp({ cq, receiveDepth: 2, initiatorDepth: 2 });
  });
  expect(warnings).toMatchObject([{ rule: "cq-too-shallow" }]);
});

test.each([
  [{ runs: 0 }, /runs/],
  [{ run: 5 }, /Unrecognized key: "run"/],
  [{ chaos: ["lateness"] }, /late-settings/],
])("the options %j are refused", async (options, message) => {
  await expect(runSeeds(() => {}, options)).rejects.toThrow(message);
});

test("of one warning under many seeds, the highest figure is kept", async () => {
  const body = async ({ addHost, seed }) => {
    await using adapter = await Adapter.open(addHost());
    const [cq, pd] = [await adapter.createCq({ depth: 2 }), await adapter.createPd()];
    await pd.createQp({ cq, receiveDepth: [8, 99, 8][seed - 1], initiatorDepth: 1 });
  };
  expect((await runSeeds(body, { runs: 3 })).warnings[0].message).toContain(
    "complete 100 requests",
  );
});
