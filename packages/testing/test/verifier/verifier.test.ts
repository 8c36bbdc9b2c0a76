import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { Verifier } from "@ndkpi/testing";
import { MAXULONG, STATUS_NOT_SUPPORTED, STATUS_SUCCESS } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { bareCq, close, connectedPair, openAdapter } from "../support/driver-kit.ts";
import { alteredProvider } from "../support/simulated-fixture.ts";

async function findingsOf(body, { adapter = "ideal", ...options } = {}) {
  const simulation = new Simulation();
  const verifier = new Verifier(options);
  const [host, peer] = [0, 1].map(() => verifier.wrap(simulation.addHost({ adapter })));
  await simulation.run(() => body({ host, peer, simulation }));
  return verifier.finish();
}

async function rulesBroken(body, options) {
  return (await findingsOf(body, options)).map(({ rule }) => rule);
}

test("a finding has the rule, the object, the time, the recent calls and the fix", async () => {
  const findings = await findingsOf(
    async ({ host, simulation }) => {
      await using kit = await bareCq(host);
      await simulation.sleep(700);
      expect(kit.moderate(20, 16)).toBe(STATUS_NOT_SUPPORTED);
      kit.moderate(20, 16);
    },
    { adapter: "unmoderated" },
  );
  expect(findings).toEqual([
    {
      rule: "moderation-without-flag",
      blames: "consumer",
      severity: "error",
      object: "host1 CQ 1",
      atNs: 700,
      message: "The adapter does not set the moderation flag.",
      fix: expect.stringContaining("NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED"),
      recentCalls: [
        expect.stringContaining("NdkCreateCq → STATUS_SUCCESS"),
        expect.stringContaining("NdkControlCqInterruptModeration(20, 16) → STATUS_NOT_SUPPORTED"),
      ],
    },
  ]);
});

test.each([
  [MAXULONG, MAXULONG, ["invalid-moderation-mix"]],
  [MAXULONG, 65, ["invalid-moderation-mix"]],
  [MAXULONG, 64, []],
  [10, 65, []],
])(
  "an interval of %i with a count of %i, on a depth of 64, finds %j",
  async (interval, count, rules) => {
    const body = async ({ host }) => {
      await using kit = await bareCq(host, 64);
      kit.moderate(interval, count);
    };
    expect(await rulesBroken(body)).toEqual(rules);
  },
);

describe("overlapping calls on one CQ", () => {
  const moderate = (kit) => kit.moderate(10, 4);
  const twoCalls =
    (first, second, { cpu, apartNs }) =>
    async ({ host, simulation }) => {
      await using kit = await bareCq(host);
      host.defer(() => first(kit), 1000, 1);
      host.defer(() => second(kit), cpu === 1 ? apartNs : 1000 + apartNs, cpu);
      await simulation.sleep(10_000);
    };

  test.each([
    { cpu: 2, apartNs: 0, rules: ["overlapping-calls"] },
    { cpu: 2, apartNs: 99, rules: ["overlapping-calls"] },
    { cpu: 2, apartNs: 100, rules: [] },
    { cpu: 1, apartNs: 0, rules: [] },
  ])("from CPUs 1 and $cpu, $apartNs ns apart, are $rules", async ({ rules, ...timing }) => {
    expect(await rulesBroken(twoCalls(moderate, moderate, timing))).toEqual(rules);
  });

  test("include a poll against an arm", async () => {
    const body = twoCalls(
      (kit) => kit.poll(),
      (kit) => kit.arm(),
      { cpu: 2, apartNs: 50 },
    );
    expect(await rulesBroken(body)).toEqual(["overlapping-calls"]);
  });

  test("follow the stated duration", async () => {
    const body = twoCalls(moderate, moderate, { cpu: 2, apartNs: 400 });
    expect(await rulesBroken(body, { callDurationNs: 401 })).toEqual(["overlapping-calls"]);
  });

  test("exclude work that was queued after the first call returned", async () => {
    const body = async ({ host, simulation }) => {
      await using kit = await bareCq(host);
      moderate(kit);
      host.defer(() => moderate(kit), 0, 2);
      await simulation.sleep(1000);
    };
    expect(await rulesBroken(body)).toEqual([]);
  });
});

test.each([
  [
    "NdkQueryAdapterInfo",
    (_, adapter) => adapter.Dispatch.NdkQueryAdapterInfo(adapter, {}, { value: 0 }),
  ],
  ["openAdapter", (host) => openAdapter(host)],
])("%s from a DPC is above its IRQL", async (name, call) => {
  const findings = await findingsOf(async ({ host, simulation }) => {
    await using kit = await bareCq(host);
    host.defer(() => call(host, kit.adapter));
    await simulation.sleep(1000);
  });
  expect(findings[0]).toMatchObject({
    rule: "irql-too-high",
    message: expect.stringContaining(name),
  });
});

test("a call on a closed object is use after close", async () => {
  const body = async ({ host }) => {
    const kit = await bareCq(host);
    await kit[Symbol.asyncDispose]();
    kit.poll();
  };
  expect(await rulesBroken(body)).toEqual(["use-after-close"]);
});

test("so is naming a closed object in a call on another", async () => {
  const findings = await findingsOf(async ({ host }) => {
    await using adapter = await Adapter.open(host);
    const [pd, cq] = [(await adapter.createPd()).ndk, await adapter.createCq({ depth: 8 })];
    await cq.close();
    const out = {};
    pd.Dispatch.NdkCreateQp(pd, cq.ndk, cq.ndk, null, 1, 1, 1, 1, 0, () => {}, null, out);
    if (out.value) await close(out.value, "NdkCloseQp");
  });
  expect(findings).toMatchObject([{ rule: "use-after-close", object: "host1 CQ 1" }]);
});

test.each([
  [true, ["deferred-chain-not-ended"]],
  [false, []],
])("a chain whose last request has defer: %s finds %j", async (defer, rules) => {
  const body = async ({ host, peer }) => {
    await using pair = await connectedPair(host, peer);
    for (const options of [{ defer: true }, { defer }]) {
      pair.receiver.qp.receive(pair.receiver.buffer);
      pair.sender.qp.send(pair.sender.buffer, options);
    }
  };
  expect(await rulesBroken(body)).toEqual(rules);
});

test("each object left open is named", async () => {
  expect(await findingsOf(({ host }) => bareCq(host))).toMatchObject([
    { rule: "object-never-closed", object: "host1 adapter 1" },
    { rule: "object-never-closed", object: "host1 CQ 1" },
  ]);
});

test.each([
  [31, [{ rule: "cq-too-shallow", severity: "warning" }]],
  [32, []],
])("two queue pairs of 8 + 8 on a CQ of %i find %j", async (depth, expected) => {
  const findings = await findingsOf(async ({ host }) => {
    await using adapter = await Adapter.open(host);
    const [cq, pd] = [await adapter.createCq({ depth }), await adapter.createPd()];
    for (const _ of [1, 2]) await pd.createQp({ cq, receiveDepth: 8, initiatorDepth: 8 });
  });
  expect(findings).toMatchObject(expected);
});

test("the consumer gets its own contexts back, and may reuse what it sent inline", async () => {
  const body = async ({ host, peer }) => {
    await using pair = await connectedPair(host, peer);
    const { sender, receiver } = pair;
    const [context, bytes] = [{}, Uint8Array.of(1)];
    receiver.qp.receive(receiver.buffer, { context: 7 });
    sender.qp.send(bytes, { context });
    bytes.fill(2);
    expect((await sender.cq.next()).context).toBe(context);
    expect((await receiver.cq.next()).context).toBe(7);
  };
  expect(await rulesBroken(body)).toEqual([]);
});

test.each([
  [0, []],
  [1, [{ rule: "request-never-completed", blames: "provider", object: "host1 QP 1" }]],
])(
  "a provider that loses %i of a closed queue pair's receives gives %j",
  async (lost, expected) => {
    const NdkReceive = ({ real }, ...args) => (lost-- > 0 ? STATUS_SUCCESS : real(...args));
    const { hosts, run } = alteredProvider({ NdkReceive })({ seed: 1, chaos: false });
    const verifier = new Verifier();
    await run(async () => {
      await using pair = await connectedPair(...hosts.map((host) => verifier.wrap(host)));
      for (const _ of [1, 2]) pair.sender.qp.receive(pair.sender.buffer);
    });
    expect(verifier.finish()).toMatchObject(expected);
  },
);
