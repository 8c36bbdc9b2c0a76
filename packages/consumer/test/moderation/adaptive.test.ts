import { Adapter, DimPolicy } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { expect, test } from "vitest";
import vectors from "../fixtures/dim.json";

test("the kernel's 300 samples are all here", () => {
  expect(vectors.sequences.flatMap(({ windows }) => windows)).toHaveLength(300);
});

test.for(vectors.sequences)("DIM decides as the kernel does: $name", ({ windows }) => {
  const policy = new DimPolicy();
  let nowNs = 0;
  for (const { primingEvent, events, completions, elapsedUs, profileAfter, changed } of windows) {
    if (primingEvent) expect(policy.onHandlerRun(999, nowNs)).toBeNull();
    for (let event = 1; event < events; event++) expect(policy.onHandlerRun(0, nowNs)).toBeNull();
    nowNs += elapsedUs * 1000;
    expect(policy.onHandlerRun(completions, nowNs)).toEqual(
      changed ? vectors.profiles[profileAfter] : null,
    );
    expect(policy.level).toBe(profileAfter);
  }
});

test("a policy hears of each run, and its choice is tried again after a shortage", async () => {
  const simulation = new Simulation();
  const host = simulation.addHost();
  const [runs, applied] = [[], []];
  simulation.observe({
    moderationApplied: (cq) => applied.push([runs.length, cq.moderation.intervalUs]),
  });
  await simulation.run(async () => {
    await using adapter = await Adapter.open(host);
    const cq = await adapter.createCq({ depth: 1024 });
    cq.adapt({
      initial: "off",
      onHandlerRun: (completions) => (runs.push(completions) === 1 ? { intervalUs: 7 } : null),
    });
    host.failNext("NdkControlCqInterruptModeration");
    host.placeCompletions(cq, [1, 2, 3, ...Array(300).fill(100_000)]);
    cq.consume(() => {});
    await simulation.sleep(1_000_000);
  });
  expect(runs).toEqual([3, 256, 44]);
  expect(applied).toEqual([
    [0, 0],
    [2, 7],
  ]);
});
