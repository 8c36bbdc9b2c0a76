import {
  STATUS_CONNECTION_ABORTED,
  STATUS_CONNECTION_INVALID,
  STATUS_INTERNAL_ERROR,
} from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { withPair } from "../../../provider/test/support/pair-rig.ts";

const bytes = (count) => new Uint8Array(count);

/** Each leaves `window` bound to `region`, though it was told to leave it. */
const MISHAPS = {
  async "a flush cancelled its invalidation"({ qp, cq }, { pd }, window, region) {
    qp.read(region, (await pd.register(bytes(8), { remoteRead: true })).remote);
    qp.invalidate(window, { fence: true });
    qp.flush();
    cq.poll();
  },
  async "its second bind failed"({ qp, pd, cq }, _, window) {
    qp.bind(window, await pd.register(bytes(8)));
    await expect(cq.next()).rejects.toThrow("had not been invalidated");
  },
};

describe.for(Object.keys(MISHAPS))("a window is still bound because %s", (mishap) => {
  test.for(["region", "pd", "adapter"])("and its %s closes", (closed) =>
    withPair(async ({ client, server, connect }) => {
      await connect();
      const [window, region] = [await client.pd.createWindow(), await client.pd.register(bytes(8))];
      client.qp.bind(window, region);
      await client.cq.next();
      await MISHAPS[mishap](client, server, window, region);
      await { ...client, region }[closed].close();
      expect(window.closing).toBe(true);
    }),
  );
});

test("a window that did leave its region outlives it", () =>
  withPair(async ({ client: { pd, qp }, connect }) => {
    await connect();
    const [window, region] = [await pd.createWindow(), await pd.register(bytes(8))];
    qp.bind(window, region, { silent: true });
    qp.invalidate(window, { silent: true });
    await region.close();
    expect(window.closing).toBe(false);
  }));

const NOWHERE = { address: 0n, token: 0 };
test.for([
  [
    "a window past its region",
    ({ qp, window, region }) => qp.bind(window, region, { byteLength: 9 }),
  ],
  ["a closed window", ({ qp, closed }) => qp.invalidate(closed)],
  ["too many plain bytes", ({ qp }) => qp.send(bytes(257))],
  ["too many buffers", ({ qp, region }) => qp.write(Array(17).fill(region), NOWHERE)],
  ["too long a receive list", ({ qp, region }) => qp.receive(Array(17).fill(region))],
  ["no buffer at all", ({ qp }) => qp.read(undefined, NOWHERE)],
])("a post with %s ends a deferred chain, and gives no completion", ([, post]) =>
  withPair(async ({ simulation, client, server, connect }) => {
    await connect();
    const { pd, qp, cq } = client;
    const [window, closed, region] = [
      await pd.createWindow(),
      await pd.createWindow(),
      await pd.register(bytes(8)),
    ];
    await closed.close();
    server.qp.receive([]);
    qp.send([], { defer: true, context: "delivered" });
    expect(() => post({ qp, window, closed, region })).toThrow();
    await simulation.sleep(1000);
    client.host.stallLink();
    qp.send([], { defer: true, context: "flushed" });
    expect(() => post({ qp, window, closed, region })).toThrow();
    await simulation.sleep(1000);
    qp.flush();
    expect(cq.poll().map(({ context, ok }) => [context, ok])).toEqual([
      ["delivered", true],
      ["flushed", false],
    ]);
  }),
);

test("`disconnected` resolves after this end's own disconnect, and the queue pair is then spent", () =>
  withPair(async ({ connect, dial }) => {
    const [outgoing] = await connect();
    await outgoing.disconnect();
    await outgoing.disconnected;
    await expect(dial()).rejects.toMatchObject({
      status: STATUS_CONNECTION_INVALID,
      message: expect.stringContaining("create a new one"),
    });
  }));

test("a disconnect of a broken connection rejects with the cause, and its close does not", () =>
  withPair(async ({ client, connect }) => {
    const [outgoing] = await connect();
    client.qp.send([]);
    await outgoing.disconnected;
    await expect(outgoing.disconnect()).rejects.toMatchObject({
      status: STATUS_CONNECTION_ABORTED,
      message: expect.stringContaining("no receive"),
    });
    await outgoing.close();
  }));

test("two ends that close their connections in opposite orders answer each other at once", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    const body = async ({ simulation, client, server, listener, connect }) => {
      await connect();
      const other = await client.adapter.listen();
      const [ours, theirs] = await Promise.all(
        [client, server].map(({ pd, cq }) => pd.createQp({ cq })),
      );
      await Promise.all([
        other.accept(ours),
        server.adapter.connect(theirs, { to: other.endpoint }),
      ]);
      await Promise.all([listener.close(), server.adapter.close(), client.adapter.close()]);
      return simulation.nowNs;
    };
    expect(await withPair(body, { seed, chaos: ["unanswered-disconnect"] })).toBe(0);
  }
});

test.for([true, false])(
  "a shared receive queue's death reaches its user (with onError: %s)",
  (hasHandler) =>
    withPair(async ({ simulation, client, server, listener, dial }) => {
      const errors = [];
      const srq = await server.pd.createSrq({
        depth: 1,
        onError: hasHandler ? (status) => errors.push(status) : undefined,
      });
      const qp = await server.pd.createQp({ cq: server.cq, srq });
      const connections = await Promise.all([dial(), listener.accept(qp)]);
      qp.send([], { defer: true });
      client.qp.receive([]);
      server.cq.next().then(
        () => errors.push("a completion"),
        ({ status }) => errors.push(status),
      );
      server.host.breakSrq(srq);
      await Promise.all(connections.map(({ disconnected }) => disconnected));
      await simulation.sleep(1000);
      expect(errors).toEqual([STATUS_INTERNAL_ERROR]);
      expect(() => srq.receive([])).toThrow("server SRQ 1 has died");
      await expect(server.pd.createQp({ cq: server.cq, srq })).rejects.toThrow("is dead");
    }),
);

test("a refused post takes no slot from a user who posts again at once", () =>
  withPair(async ({ client, server, listener }) => {
    const qp = await client.pd.createQp({ cq: client.cq, initiatorDepth: 2 });
    await Promise.all([
      client.adapter.connect(qp, { to: listener.endpoint }),
      listener.accept(server.qp),
    ]);
    qp.write([], NOWHERE, { defer: true, context: 1 });
    expect(() => qp.send(bytes(257))).toThrow("limit is 256");
    qp.write([], NOWHERE, { context: 2 });
    expect([(await client.cq.next()).context, (await client.cq.next()).context]).toEqual([1, 2]);
  }));

test.for(["refuses", "allows"])(
  "a region spares a window in use elsewhere, on a provider that %s its deregistration",
  (verdict) =>
    withPair(async ({ client, server, connect }) => {
      await connect();
      const { pd, qp, cq } = client;
      const [stuck, moved] = [await pd.createWindow(), await pd.createWindow()];
      const [region, other] = [await pd.register(bytes(8)), await pd.register(bytes(8))];
      qp.bind(stuck, region);
      qp.bind(moved, region);
      await MISHAPS["a flush cancelled its invalidation"](client, server, stuck, region);
      qp.invalidate(moved);
      qp.bind(moved, other);
      await Promise.all([cq.next(), cq.next()]);
      if (verdict === "allows")
        region.ndk.Dispatch = { ...region.ndk.Dispatch, NdkDeregisterMr: () => 0 };
      await region.close();
      expect([stuck.closing, moved.closing]).toEqual([true, false]);
    }),
);

test("an accept that cannot succeed leaves the peer's request for the next", () =>
  withPair(async ({ server, listener, dial }) => {
    const doomed = await server.pd.createQp({ cq: server.cq });
    const waiting = expect(listener.accept(doomed)).rejects.toThrow("queue pair was closed");
    await Promise.all([doomed.close(), waiting]);
    const dialled = dial();
    await expect(listener.accept(server.qp, { privateData: bytes(999) })).rejects.toThrow(
      "privateData",
    );
    await Promise.all([dialled, listener.accept(server.qp)]);
  }));
