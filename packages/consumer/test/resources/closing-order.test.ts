import { Adapter } from "@ndkpi/consumer";
import { runSeeds } from "@ndkpi/testing";
import { OID_NDK_SET_STATE } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { withPair } from "../../../provider/test/support/pair-rig.ts";
import { closeAll, endOn, join } from "../../../testing/test/support/driver-kit.ts";

const bytes = (count) => new Uint8Array(count);

/** Each posts a request that stays outstanding, and returns the memory that it names. */
const USES = {
  async region({ qp, pd }) {
    const region = await pd.register(bytes(8));
    qp.send(region);
    return region;
  },
  async mapping({ qp, pd }) {
    const mapping = await pd.map(bytes(8));
    qp.receive(mapping);
    return mapping;
  },
  async "mapping of another domain"({ qp, cq, pd, adapter }) {
    const mapping = await (await adapter.createPd()).map(bytes(8));
    qp.fastRegister(await pd.createFastRegion(), mapping, { remoteWrite: true });
    await cq.next();
    return mapping;
  },
  async "fast region"({ qp, cq, pd }) {
    const region = await pd.createFastRegion();
    const slice = qp.fastRegister(region, await pd.map(bytes(8)));
    await cq.next();
    qp.send(slice);
    return region;
  },
};

const BEGINNINGS = {
  "the adapter's close": ({ adapter }) => void adapter.close(),
  "the queue pair's close": ({ qp }) => void qp.close(),
  "the disabling of NDK": ({ adapter, cq }) => {
    adapter.host.setOid(OID_NDK_SET_STATE, false);
    return cq.consume(() => {}).catch(() => {});
  },
};

describe.for(Object.keys(USES))("a %s that is closed in use", (use) => {
  test.for(Object.keys(BEGINNINGS))("waits for %s", async (beginning) => {
    const body = async ({ addHost, seed }) => {
      const adapter = seed % 2 ? "mlx5" : "minimal";
      const [end, peer] = [await endOn(addHost({ adapter })), await endOn(addHost({ adapter }))];
      peer.qp.receive(peer.buffer);
      await join(end, peer);
      const memory = await USES[use](end);
      await BEGINNINGS[beginning](end);
      await memory.close();
      if (!end.cq.closing) end.cq.poll();
      await closeAll(end, peer);
    };
    expect(await runSeeds(body, { runs: 10 })).toEqual({ warnings: [] });
  });
});

test("a window that the peer has invalidated outlives its region", () =>
  withPair(async ({ client, server, connect }) => {
    await connect();
    const [window, region] = [await client.pd.createWindow(), await client.pd.register(bytes(8))];
    const { token } = client.qp.bind(window, region, { remoteRead: true });
    await client.cq.next();
    client.qp.receive([]);
    server.qp.send([], { invalidateToken: token });
    await client.cq.next();
    await region.close();
    client.qp.bind(window, await client.pd.register(bytes(8)));
    expect(await client.cq.next()).toMatchObject({ operation: "bind" });
  }));

test("a CQ serves again once all the queue pairs of a dead shared queue are closed", () =>
  withPair(async ({ client, server: { host, pd, cq, qp }, connect }) => {
    await connect();
    const srq = await pd.createSrq({ depth: 1 });
    const doomed = [await pd.createQp({ cq, srq }), await pd.createQp({ cq, srq })];
    const loop = cq.consume(() => {}, { wakeOn: "solicited" });
    host.breakSrq(srq);
    await expect(loop).rejects.toThrow("A shared receive queue is dead");
    for (const each of doomed) {
      await expect(cq.next()).rejects.toThrow("A shared receive queue is dead");
      await each.close();
    }
    qp.receive([]);
    client.qp.send([]);
    expect(await cq.next()).toMatchObject({ operation: "receive" });
  }));

test("a region does not wait for a queue pair of another protection domain", () =>
  withPair(async ({ simulation, client, server, connect }) => {
    await connect();
    const region = await (await client.adapter.createPd()).register(bytes(8));
    server.host.stallLink();
    const [startNs, closing] = [simulation.nowNs, client.qp.close()];
    await region.close();
    expect(simulation.nowNs).toBe(startNs);
    await closing;
    expect(simulation.nowNs).toBeGreaterThan(startNs);
  }));

test("a call on a closed object says which object it is, and which close took it along", () =>
  runSeeds(
    async ({ addHost }) => {
      await using adapter = await Adapter.open(addHost());
      const [cq, pd] = [await adapter.createCq({ depth: 64 }), await adapter.createPd()];
      const [qp, inbox] = [await pd.createQp({ cq }), await pd.register(bytes(8))];
      await cq.close();
      expect(() => cq.poll()).toThrow("The CQ is closed (");
      expect(() => qp.receive(inbox)).toThrow(
        "The queue pair is closed, because the CQ that it depends on was closed",
      );
    },
    { runs: 1 },
  ));
