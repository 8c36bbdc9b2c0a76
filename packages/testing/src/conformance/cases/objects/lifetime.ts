import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { addressOf, sized } from "../../harness/addresses.ts";
import type { StartRequest } from "../../harness/calls.ts";
import type { Closable } from "../../harness/closing.ts";
import { End } from "../../harness/end.ts";
import { createConnector } from "../../harness/handshake.ts";
import { sharedEndpointAt } from "../../harness/listening.ts";
import { createMr, createMw, needsWindows, Region } from "../../harness/memory.ts";
import { connected, defineCase, deliver, needs, strangers } from "../../harness/scene.ts";
import { SharedQueue } from "../../harness/shared-queue.ts";
import type { Side } from "../../harness/side.ts";
import { assertFailure, assertSuccess } from "../../harness/statuses.ts";
import { ENDPOINTS, LIFETIME, POSTING } from "../pages.ts";

export const LIFETIME_CASES: readonly ConformanceCase[] = [
  defineCase("a protection domain's close waits for its region", LIFETIME, async ({ a }) => {
    await assertCloseWaits(a, await a.pd(), await createMr(a, false));
  }),

  defineCase("a CQ's close waits for its queue pair", LIFETIME, async ({ a }) => {
    const { qp, receives } = await End.create(a);
    await assertCloseWaits(a, receives.cq, qp);
  }),

  defineCase("a shared receive queue's close waits for its queue pair", LIFETIME, async ({ a }) => {
    needs(a.info.MaxSrqDepth > 0, "The adapter has no shared receive queues.");
    const { srq } = await SharedQueue.create(a);
    await assertCloseWaits(a, srq, (await End.create(a, { srq })).qp);
  }),

  defineCase(
    "a queue pair's close waits for its connector",
    `${LIFETIME}; ${POSTING}`,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      await assertCloseWaits(a, client.qp, client.handshake.connector);
      await assertCloseWaits(b, server.qp, server.handshake.connector);
    },
  ),

  defineCase(
    "a listener's close waits for the connectors that it made",
    ENDPOINTS,
    async ({ a, b }) => {
      const { server, listening } = await connected(a, b);
      await assertCloseWaits(b, listening.listener, server.handshake.connector);
    },
  ),

  defineCase("a shared endpoint's close waits for its connectors", ENDPOINTS, async ({ a, b }) => {
    const from = await a.create(sharedEndpointAt(a, addressOf(a)));
    const { client } = await connected(a, b, { from });
    await assertCloseWaits(a, from, client.handshake.connector);
  }),

  defineCase(
    "a region's close waits for the window that is bound to it",
    LIFETIME,
    async ({ a, b }) => {
      needsWindows(a);
      const { client } = await connected(a, b);
      const [region, mw] = [await Region.create(a), await createMw(a)];
      assertSuccess(
        await client.outcome(client.bind(mw, region, 0, 8, ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ)),
      );
      await assertCloseWaits(a, region.mr, mw);
    },
  ),

  defineCase(
    "an adapter's close waits for its children",
    LIFETIME,
    async ({ a: { host, calls }, waiting }) => {
      const out: ndk.Out<ndk.NDK_ADAPTER> = {};
      assertSuccess(host.openAdapter(out));
      const adapter = out.value;
      assert.ok(adapter);
      const { object: pd } = await calls.create<ndk.NDK_PD>((...done) =>
        adapter.Dispatch.NdkCreatePd(adapter, ...done),
      );
      assert.ok(pd);
      const order: string[] = [];
      const closed = calls.attend(host.closeAdapter(adapter).then(() => order.push("adapter")));
      await waiting.quiet();
      if (pd.Dispatch.NdkClosePd(pd, () => order.push("PD"), null) !== ndk.STATUS_PENDING)
        order.push("PD");
      await closed;
      assert.deepEqual(order, ["PD", "adapter"]);
    },
  ),

  defineCase(
    "a close from inside a CQ's callback ends after that callback",
    LIFETIME,
    async ({ a, b }) => {
      const { client, server } = await connected(a, b);
      const { receives } = server;
      await deliver(client, server);
      await server.handshake.close();
      await b.close(server.qp);
      const closedEarly = await new Promise<boolean>((resolve) => {
        receives.onNotify = () => {
          void b.close(receives.cq);
          resolve(b.closed.includes(receives.cq));
        };
        receives.arm();
      });
      assert.equal(closedEarly, false);
    },
  ),

  defineCase("a closed CQ does not answer its last arm", LIFETIME, async ({ a, waiting }) => {
    const end = await End.create(a);
    assertSuccess(end.receive());
    end.receives.arm();
    end.flush();
    await Promise.all([a.close(end.qp), a.close(end.receives.cq)]);
    // The harness notes any callback that comes now.
    await waiting.quiet();
  }),

  defineCase("a connector's close ends its pending connect first", LIFETIME, async ({ a, b }) => {
    const { client, listening } = await strangers(a, b);
    const connector = await createConnector(a);
    let closedFirst = false;
    const connect = a.calls.request(plainConnect(client, connector, listening.address), () => {
      closedFirst = a.closed.includes(connector);
    });
    await listening.nextRequest();
    await a.close(connector);
    assertFailure(await connect);
    assert.equal(closedFirst, false);
  }),

  defineCase(
    "an object can be closed inside the completion that fails its request",
    LIFETIME,
    async ({ a, b }) => {
      const { client, listening } = await strangers(a, b);
      const to = listening.address;
      await b.close(listening.listener);
      const connector = await createConnector(a);
      const status = await a.calls.request(
        plainConnect(client, connector, to),
        () => void a.close(connector),
      );
      assertFailure(status);
      assertSuccess(await a.close(connector));
    },
  ),

  defineCase(
    "a protection domain's close waits for a child of any other kind",
    LIFETIME,
    async ({ a, open }) => {
      const makers: ((side: Side) => Promise<Closable>)[] = [
        async (side) => (await End.create(side)).qp,
      ];
      if (a.info.MaxWindowSize > 0) makers.push(createMw);
      if (a.info.MaxSrqDepth > 0) makers.push(async (side) => (await SharedQueue.create(side)).srq);
      for (const make of makers) {
        const side = open(a.host);
        await assertCloseWaits(side, await side.pd(), await make(side));
      }
    },
  ),
];

async function assertCloseWaits(
  side: Side,
  antecedent: Closable,
  successor: Closable,
): Promise<void> {
  const closed = side.close(antecedent);
  await side.waiting.quiet();
  assert.ok(!side.closed.includes(antecedent), "The close ended while a successor was open.");
  await Promise.all([side.close(successor), closed]);
}

function plainConnect(
  { side, qp }: End,
  connector: ndk.NDK_CONNECTOR,
  to: ndk.SOCKADDR,
): StartRequest {
  return (...done) =>
    connector.Dispatch.NdkConnect(
      connector,
      qp,
      ...sized(addressOf(side)),
      ...sized(to),
      0,
      0,
      null,
      0,
      ...done,
    );
}
