import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { Queue } from "../../harness/queue.ts";
import { defineCase, type Scene } from "../../harness/scene.ts";
import { assertStatus } from "../../harness/statuses.ts";
import { assertAccepted, Timed } from "../../harness/timed.ts";
import { MODERATION } from "../pages.ts";

// A provider may always interrupt early, so every case checks only how late a callback comes.

const { MAXULONG } = ndk;
const { DEPTH } = Timed;
const LONGEST_US = MAXULONG - 1;
/** The usual interval, in units of the fixture's tolerance: long enough to tell from it. */
const INTERVAL_TOLERANCES = 8;

export const MODERATION_CASES: readonly ConformanceCase[] = [
  defineCase(
    "the flag decides between success and STATUS_NOT_SUPPORTED",
    MODERATION,
    async ({ a }) => {
      const queue = await Queue.create(a, { depth: DEPTH });
      for (const intervalUs of [0, 1, 50, LONGEST_US]) {
        for (const count of [0, 1, 2, DEPTH, DEPTH + 1, MAXULONG]) {
          const status = queue.moderate(intervalUs, count);
          if (a.has(ndk.NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED)) assertAccepted(status);
          else assertStatus(status, ndk.STATUS_NOT_SUPPORTED);
        }
      }
    },
  ),

  moderationCase("MAXULONG with an unreachable count is the invalid mix", async ({ queue }) => {
    for (const count of [DEPTH + 1, MAXULONG])
      assertStatus(queue.moderate(MAXULONG, count), ndk.STATUS_INVALID_PARAMETER_MIX);
    assertAccepted(queue.moderate(MAXULONG, DEPTH));
  }),

  defineCase("a new CQ is unmoderated", MODERATION, async (scene) => {
    await (await Timed.create(scene)).assertDeadline(1, 0);
  }),

  moderationCase("settings hold for their own CQ only", async (timed, scene) => {
    const older = await Timed.create(scene);
    await timed.moderate(LONGEST_US, DEPTH);
    for (const other of [older, await Timed.create(scene)]) await other.assertDeadline(1, 0);
  }),

  moderationCase("the interval bounds the deferral", async (timed, scene) => {
    // Odd and small ones show a timer that rounds up.
    for (const intervalUs of [1, usualIntervalUs(scene), 10 * usualIntervalUs(scene) + 1]) {
      await timed.moderate(intervalUs, DEPTH);
      await timed.assertDeadline(1, intervalUs);
    }
  }),

  moderationCase("later completions do not extend the interval", async (timed, scene) => {
    await timed.moderate(usualIntervalUs(scene), MAXULONG);
    await timed.assertNotifiedBy("within the interval, under a steady stream", async () => {
      await timed.send(1 + INTERVAL_TOLERANCES);
      await scene.waiting.sleep(usualIntervalUs(scene) * 1000 - streamNs(scene));
    });
  }),

  moderationCase("a second arm does not extend the interval", async (timed, scene) => {
    const intervalUs = usualIntervalUs(scene);
    await timed.moderate(intervalUs, MAXULONG);
    await timed.assertNotifiedBy(
      "within the interval, when the CQ was armed again during the wait",
      async () => {
        const before = timed.queue.notifications.length;
        await timed.send();
        await scene.waiting.sleep(intervalUs * 500);
        if (timed.queue.notifications.length === before) timed.queue.arm();
        await scene.waiting.sleep(intervalUs * 500);
      },
    );
  }),

  moderationCase("the interval bounds the deferral of a solicited event", async (timed, scene) => {
    const intervalUs = usualIntervalUs(scene);
    await timed.moderate(intervalUs, DEPTH);
    await timed.assertNotifiedBy(
      "within the interval after the solicited completion",
      async () => {
        await timed.send();
        await timed.send(1, ndk.NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT);
        await scene.waiting.sleep(intervalUs * 1000);
      },
      ndk.NDK_CQ_NOTIFY_SOLICITED,
    );
  }),

  moderationCase("a count above the depth leaves the interval in control", async (timed, scene) => {
    const intervalUs = usualIntervalUs(scene);
    for (const count of [DEPTH + 1, MAXULONG]) {
      await timed.moderate(LONGEST_US, DEPTH);
      await timed.moderate(intervalUs, count);
      await timed.assertDeadline(1, intervalUs);
    }
  }),

  moderationCase("the count bounds what gathers", async (timed) => {
    for (const count of [2, 5, DEPTH]) {
      await timed.moderate(LONGEST_US, count);
      await timed.assertDeadline(count, 0);
    }
  }),

  moderationCase("an interval of MAXULONG leaves the count in control", async (timed) => {
    for (const count of [DEPTH, 3]) {
      await timed.moderate(MAXULONG, count);
      await timed.assertDeadline(count, 0);
    }
  }),

  moderationCase("an interval of 0 is off, whatever the count", async (timed) => {
    for (const count of [2, DEPTH, MAXULONG]) await assertSwitchesOff(timed, 0, count);
  }),

  moderationCase("a count of 0 or 1 is off, whatever the interval", async (timed) => {
    for (const count of [0, 1])
      for (const intervalUs of [LONGEST_US, MAXULONG])
        await assertSwitchesOff(timed, intervalUs, count);
  }),

  moderationCase("of several calls in a row, the last one wins", async (timed) => {
    assertAccepted(timed.queue.moderate(LONGEST_US, DEPTH));
    assertAccepted(timed.queue.moderate(MAXULONG, 8));
    await timed.moderate(LONGEST_US, 2);
    await timed.assertDeadline(2, 0);
  }),

  moderationCase("settings can be changed from the CQ's callback", async (timed, { waiting }) => {
    const { queue } = timed;
    const statuses: ndk.NTSTATUS[] = [];
    await timed.moderate(LONGEST_US, 4);
    queue.onNotify = () => statuses.push(queue.moderate(LONGEST_US, 2));
    await timed.assertDeadline(4, 0);
    queue.onNotify = null;
    statuses.forEach(assertAccepted);
    await waiting.settle();
    await timed.assertDeadline(2, 0);
  }),

  moderationCase("settings can be changed while the CQ is armed", async (timed) => {
    await timed.assertNotifiedBy("at once, with moderation switched off", async () => {
      await timed.moderate(LONGEST_US, DEPTH);
      await timed.moderate(0, 0);
      await timed.send();
    });
  }),

  moderationCase("moderation defers the interrupt, not the completion", async (timed) => {
    await timed.moderate(MAXULONG, DEPTH);
    timed.queue.arm();
    await timed.send();
    await timed.queue.success();
  }),
];

function moderationCase(
  name: string,
  body: (timed: Timed, scene: Scene) => Promise<void>,
): ConformanceCase {
  return defineCase(name, MODERATION, async (scene) =>
    body(await Timed.createWithFlag(scene), scene),
  );
}

function streamNs({ waiting }: Scene): number {
  return INTERVAL_TOLERANCES * waiting.toleranceNs;
}

function usualIntervalUs(scene: Scene): number {
  return Math.ceil(streamNs(scene) / 1000);
}

async function assertSwitchesOff(timed: Timed, intervalUs: number, count: number): Promise<void> {
  await timed.moderate(LONGEST_US, DEPTH);
  await timed.moderate(intervalUs, count);
  await timed.assertDeadline(1, 0);
}
