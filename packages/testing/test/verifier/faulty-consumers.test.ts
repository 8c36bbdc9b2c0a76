import assert from "node:assert/strict";
import { runSeeds, SeedFailure } from "@ndkpi/testing";
import { MAXULONG, NDK_CQ_NOTIFY_ANY, NDK_CQ_NOTIFY_SOLICITED, STATUS_PENDING } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { bareCq, close, connectedPair, openAdapter } from "../support/driver-kit.ts";

function place(host, { cq }, timesNs) {
  host.placeCompletions(cq, timesNs, { originNs: host.nowNs });
}

/** Arms, sleeps and takes completions, until it has `wanted`. */
async function collect(kit, wanted, { take = kit.drain, armType = NDK_CQ_NOTIFY_ANY } = {}) {
  for (let taken = 0; taken < wanted; taken += take()) {
    const notified = kit.notified();
    kit.arm(armType);
    await notified;
  }
}

const CONSUMERS = [
  {
    fault: "takes 16 entries when 17 wait, then arms and sleeps",
    cause: /CQ 1 holds 1 completion left from before its last callback.*poll until the CQ is empty/,
    async run({ addHost }, repaired) {
      const host = addHost();
      await using kit = await bareCq(host);
      place(host, kit, Array(17).fill(1000));
      await collect(kit, 17, { take: repaired ? kit.drain : () => kit.poll(16) });
    },
  },
  {
    fault: "never arms a new CQ",
    cause: /CQ 1 holds 1 completion, but is not armed/,
    async run({ addHost }, repaired) {
      const host = addHost();
      await using kit = await bareCq(host);
      place(host, kit, [1000]);
      if (repaired) kit.arm();
      await kit.notified();
    },
  },
  {
    fault: "uses count-only moderation and waits for a last, short batch",
    cause: /CQ 1 holds \d+ completions?, count-only moderation waits for 16/,
    async run({ addHost }, repaired) {
      const host = addHost();
      await using kit = await bareCq(host);
      kit.moderate(repaired ? 50 : MAXULONG, 16);
      place(
        host,
        kit,
        Array.from({ length: 18 }, (_, index) => 20_000 * index),
      );
      await collect(kit, 18);
    },
  },
  {
    fault: "assumes that new settings hold as soon as the call returns",
    cause:
      /allows any provider:\n {2}late-settings: moderation settings took effect some time after/,
    async run({ addHost, simulation }, repaired) {
      const host = addHost();
      await using kit = await bareCq(host);
      kit.moderate(1000, MAXULONG);
      await simulation.sleep(1_000_000);

      kit.moderate(0, 0);
      place(host, kit, [1000]);
      let taken = 0;
      kit.onNotify = () => {
        taken += kit.drain();
      };
      kit.arm();
      await simulation.sleep(30_000);
      if (repaired) taken += kit.drain();
      assert.equal(taken, 1, "The urgent completion missed its deadline");
    },
  },
  {
    fault: "assumes that creation completes inline",
    cause: /creation-assumed-inline.*\n.*NdkCreatePd returned STATUS_PENDING/,
    async run({ addHost }, repaired) {
      const host = addHost();
      const adapter = openAdapter(host);
      const pd = await new Promise((resolve) => {
        const out = {};
        const status = adapter.Dispatch.NdkCreatePd(
          adapter,
          (_, __, made) => repaired && resolve(made),
          null,
          out,
        );
        if (!repaired || status !== STATUS_PENDING) resolve(out.value);
      });
      await close(pd, "NdkClosePd");
      await host.closeAdapter(adapter);
    },
  },
  {
    fault: "arms for solicited events and waits for an unsolicited one",
    cause: /is armed for solicited events, and no new one is solicited/,
    async run({ addHost }, repaired) {
      const host = addHost();
      await using kit = await bareCq(host);
      place(host, kit, [1000]);
      await collect(kit, 1, { armType: repaired ? NDK_CQ_NOTIFY_ANY : NDK_CQ_NOTIFY_SOLICITED });
    },
  },
  {
    fault: "reuses a send buffer before the completion",
    cause: /send-buffer-reused: host1 QP 1.*\n.*NdkSend.*had its buffer changed/,
    async run({ addHost }, repaired) {
      await using pair = await connectedPair(addHost(), addHost());
      const { sender, receiver } = pair;
      receiver.qp.receive(receiver.buffer);
      sender.buffer.bytes.fill(1);
      sender.qp.send(sender.buffer);
      const sent = sender.cq.next();
      if (repaired) await sent;
      sender.buffer.bytes.fill(2);
      await Promise.all([sent, receiver.cq.next()]);
      assert.equal(receiver.buffer.bytes[0], 1);
    },
  },
];

describe.each(CONSUMERS)("a consumer that $fault", ({ run, cause }) => {
  test("is caught within 100 seeds, and the seed replays it", async () => {
    const failureOf = (options) =>
      runSeeds((context) => run(context, false), options).catch((error) => error);
    const failure = await failureOf({ runs: 100 });
    expect(failure).toBeInstanceOf(SeedFailure);
    expect(failure.message).toMatch(cause);
    expect((await failureOf({ seed: failure.seed, runs: 1 })).message).toBe(failure.message);
  });

  test("passes 1,000 seeds once repaired", async () => {
    await expect(runSeeds((context) => run(context, true), { runs: 1000 })).resolves.toEqual({
      warnings: [],
    });
  });
});

test("drain, then arm, with no second poll, loses no wake-up", async () => {
  let landedBetween = 0;
  await runSeeds(
    async ({ addHost, simulation }) => {
      const host = addHost();
      await using kit = await bareCq(host);
      let draining = false;
      simulation.observe({
        placed: () => {
          if (draining) landedBetween++;
        },
      });
      place(
        host,
        kit,
        Array.from({ length: 20 }, (_, index) => 3000 * index),
      );
      for (let taken = kit.drain(); taken < 20; taken += kit.drain()) {
        const notified = kit.notified();
        draining = true;
        kit.arm();
        draining = false;
        await notified;
      }
    },
    { runs: 1000 },
  );
  expect(landedBetween).toBeGreaterThan(0);
});
