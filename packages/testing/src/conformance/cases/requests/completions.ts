import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { registered } from "../../harness/access.ts";
import { End } from "../../harness/end.ts";
import { MOST_TO_OVERRUN, overrun } from "../../harness/overrun.ts";
import { blankResults } from "../../harness/queue.ts";
import { connected, defineCase, deliver, needs } from "../../harness/scene.ts";
import { assertStatus, assertSuccess } from "../../harness/statuses.ts";
import { COMPLETION_HANDLING } from "../pages.ts";

const ANY = ndk.NDK_CQ_NOTIFY_ANY;
const ERRORS = ndk.NDK_CQ_NOTIFY_ERRORS;
const SOLICITED = ndk.NDK_CQ_NOTIFY_SOLICITED;

export const COMPLETION_CASES: readonly ConformanceCase[] = [
  defineCase("a CQ that is not armed makes no callback", COMPLETION_HANDLING, async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    await deliver(client, server);
    await server.receives.assertNotified(0);
  }),

  defineCase("many arms of an idle CQ give one callback", COMPLETION_HANDLING, async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    for (let arms = 0; arms < 100; arms++) server.receives.arm();
    await server.receives.assertNotified(0);
    await deliver(client, server);
    await deliver(client, server);
    await server.receives.assertNotified(1);
    assertSuccess(server.receives.notifications[0]);
  }),

  defineCase(
    "an entry that is new since the last callback satisfies an arm",
    COMPLETION_HANDLING,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      for (const count of [1, 2]) {
        await deliver(client, server);
        server.receives.arm();
        await server.receives.assertNotified(count);
      }
    },
  ),

  defineCase(
    "a completion between the last poll and the arm is not lost",
    COMPLETION_HANDLING,
    async ({ a, b, waiting }) => {
      const { client, server } = await connected(a, b);
      const { receives } = server;
      for (const [earlier, delayNs] of waiting.raceDelaysNs.entries()) {
        await receives.assertStaysEmpty();
        [server.receive(), client.send()].forEach(assertSuccess);
        await waiting.sleep(delayNs);
        receives.arm();
        await receives.assertNotified(earlier + 1);
        await receives.success();
      }
    },
  ),

  defineCase(
    "an arm of a drained CQ waits for the next completion",
    COMPLETION_HANDLING,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const { receives } = server;
      for (const earlier of [0, 1, 2]) {
        await deliver(client, server);
        await receives.take(earlier === 0 ? 1 : 2);
        receives.arm();
        await receives.assertNotified(earlier);
        await deliver(client, server);
        await receives.assertNotified(earlier + 1);
      }
    },
  ),

  defineCase("a poll does not clear the arm", COMPLETION_HANDLING, async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    server.receives.arm();
    await server.receives.assertStaysEmpty();
    await deliver(client, server);
    await server.receives.assertNotified(1);
  }),

  defineCase(
    "an arm over old entries gives one callback, at once or for the next completion",
    COMPLETION_HANDLING,
    async ({ a, b, waiting }) => {
      const { client, server } = await connected(a, b);
      server.receives.arm();
      await deliver(client, server);
      await server.receives.assertNotified(1);
      server.receives.arm();
      await waiting.quiet();
      await deliver(client, server);
      await server.receives.assertNotified(2);
    },
  ),

  defineCase(
    "a solicited arm waits for a solicited send",
    "NDK_FN_SEND; NDK_FN_ARM_CQ",
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      server.receives.arm(SOLICITED);
      await deliver(client, server);
      await server.receives.assertNotified(0);
      await deliver(client, server, ndk.NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT);
      await server.receives.assertNotified(1);
    },
  ),

  defineCase("a failed request satisfies a solicited arm", "NDK_FN_SEND", async ({ a }) => {
    const end = await End.create(a);
    assertSuccess(end.receive());
    end.receives.arm(SOLICITED);
    end.flush();
    await end.receives.assertNotified(1);
  }),

  defineCase(
    "a second arm gives the wider of the two types",
    COMPLETION_HANDLING,
    async ({ a, b }) => {
      const byWidth = [ERRORS, SOLICITED, ANY];
      for (const first of byWidth) {
        for (const second of byWidth) {
          const { client, server } = await connected(a, b);
          const types = [first, second];
          for (const type of types) server.receives.arm(type);
          await deliver(client, server);
          await server.receives.assertNotified(types.includes(ANY) ? 1 : 0);
          await deliver(client, server, ndk.NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT);
          await server.receives.assertNotified(types.every((type) => type === ERRORS) ? 0 : 1);
        }
      }
    },
  ),

  defineCase(
    "an arm inside a callback is answered after that callback returns",
    COMPLETION_HANDLING,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const { receives } = server;
      const steps: string[] = [];
      receives.onNotify = () => {
        if (steps.push("enter") === 1) {
          // Only a flush can place a completion before this callback returns.
          server.flush();
          receives.arm();
        }
        steps.push("leave");
      };
      receives.arm();
      [server.receive(), server.receive(), client.send()].forEach(assertSuccess);
      await receives.assertNotified(2);
      assert.deepEqual(steps, ["enter", "leave", "enter", "leave"]);
    },
  ),

  defineCase("a poll takes no more than it asks for", "NDK_FN_GET_CQ_RESULTS", async ({ a, b }) => {
    const { client, server } = await connected(a, b);
    const { cq } = server.receives;
    for (let sent = 0; sent < 3; sent++) await deliver(client, server);
    const results = blankResults(3);
    assert.equal(cq.Dispatch.NdkGetCqResults(cq, results, 2), 2);
    assert.deepEqual(
      results.map(({ RequestContext }) => RequestContext),
      [1, 2, null],
    );
    assert.equal(cq.Dispatch.NdkGetCqResults(cq, results, 2), 1);
    assert.equal(cq.Dispatch.NdkGetCqResults(cq, results, 2), 0);
  }),

  defineCase("a resized CQ keeps its entries", "NDK_FN_RESIZE_CQ", async ({ a, b }) => {
    needs(b.has(ndk.NDK_ADAPTER_FLAG_CQ_RESIZE_SUPPORTED), "The adapter lacks the resize flag.");
    const { client, server } = await connected(a, b, {
      server: { depth: 2, receiveCq: { depth: 2 } },
    });
    const { cq } = server.receives;
    const resize = (depth: number): Promise<ndk.NTSTATUS> =>
      b.request((...done) => cq.Dispatch.NdkResizeCq(cq, depth, ...done));
    await deliver(client, server);
    if (b.info.MaxCqDepth < ndk.MAXULONG)
      assertStatus(await resize(b.info.MaxCqDepth + 1), ndk.STATUS_INVALID_PARAMETER);
    assertSuccess(await resize(8));
    assertSuccess(server.receive());
    assertSuccess(client.send());
    for (const context of [1, 2])
      assert.equal((await server.receives.success()).RequestContext, context);
  }),

  defineCase(
    "an overrun is reported to an arm for errors, and ends the CQ",
    "NDK_FN_CQ_NOTIFICATION_CALLBACK",
    async ({ a }) => {
      const end = await overrun(a);
      assertStatus(end.receives.notifications[0], ndk.STATUS_BUFFER_OVERFLOW);
      end.receives.poll(MOST_TO_OVERRUN);
      end.receive();
      end.flush();
      await end.receives.assertStaysEmpty();
    },
  ),

  defineCase(
    "a send that invalidates can be solicited too",
    "NDK_FN_SEND_AND_INVALIDATE",
    async ({ a, b }) => {
      const {
        pair: { client, server },
        remote,
      } = await registered(a, b);
      server.receives.arm(SOLICITED);
      assertSuccess(server.receive());
      assertSuccess(client.sendAndInvalidate(remote.token, ndk.NDK_OP_FLAG_SEND_AND_SOLICIT_EVENT));
      await server.receives.assertNotified(1);
    },
  ),
];
