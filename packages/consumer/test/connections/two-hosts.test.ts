import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import {
  STATUS_CANCELLED,
  STATUS_CONNECTION_ABORTED,
  STATUS_CONNECTION_INVALID,
  STATUS_CONNECTION_REFUSED,
  STATUS_INVALID_PARAMETER,
  STATUS_REMOTE_RESOURCES,
} from "@ndkpi/types";
import { describe, expect, test } from "vitest";

const counting = (length) => Uint8Array.from({ length }, (_, index) => index % 251);

describe.for(["inline", "pending"])("with calls that end %s", (completeCalls) => {
  function withSides(body) {
    const simulation = new Simulation();
    async function side(adapter) {
      const [cq, pd] = [await adapter.createCq({ depth: 64 }), await adapter.createPd()];
      return { adapter, cq, pd, qp: await pd.createQp({ cq }) };
    }
    return simulation.run(async () => {
      await using first = await Adapter.open(
        simulation.addHost({ adapter: "coarse", completeCalls }),
      );
      await using second = await Adapter.open(
        simulation.addHost({ adapter: "coarse", completeCalls }),
      );
      await body(await side(first), await side(second), simulation);
    });
  }

  async function connect(client, server) {
    const listener = await server.adapter.listen();
    return Promise.all([
      client.adapter.connect(client.qp, { to: listener.endpoint }),
      listener.accept(server.qp),
    ]);
  }

  test("a handshake over IPv6 carries private data, read limits and addresses", () =>
    withSides(async (client, server) => {
      const listener = await server.adapter.listen({ address: "fd00::2", port: 445 });
      const from = await client.adapter.createSharedEndpoint({ address: "fd00::1", port: 7 });
      const [outgoing, incoming] = await Promise.all([
        client.adapter.connect(client.qp, {
          to: listener.endpoint,
          from,
          privateData: Uint8Array.of(1),
          outboundReadLimit: 3,
        }),
        listener.accept(server.qp, { privateData: Uint8Array.of(2), outboundReadLimit: 5 }),
      ]);
      expect(incoming.peer).toEqual({
        endpoint: from.endpoint,
        privateData: Uint8Array.of(1),
        inboundReadLimit: 3,
        outboundReadLimit: 5,
      });
      expect(outgoing.peer).toEqual({
        endpoint: incoming.endpoint,
        privateData: Uint8Array.of(2),
        inboundReadLimit: 5,
        outboundReadLimit: 3,
      });
    }));

  test("a pause, a rejection and a change of mind each refuse, and leave the queue pair usable", () =>
    withSides(async (client, server) => {
      const listener = await server.adapter.listen();
      const attempt = (options) =>
        client.adapter
          .connect(client.qp, { to: listener.endpoint, ...options })
          .catch((error) => error);
      listener.pause();
      expect((await attempt()).status).toBe(STATUS_CONNECTION_REFUSED);
      listener.resume();
      const refusal = attempt();
      await (await listener.requests().next()).value.reject(Uint8Array.of(9));
      expect(await refusal).toMatchObject({
        status: STATUS_CONNECTION_REFUSED,
        privateData: Uint8Array.of(9),
      });
      const errors = await Promise.all([
        attempt({ confirm: () => false }),
        listener.accept(server.qp).catch((error) => error),
      ]);
      expect(errors.map(({ status }) => status)).toEqual([
        STATUS_CONNECTION_ABORTED,
        STATUS_CONNECTION_ABORTED,
      ]);
      await connect(client, server);
    }));

  test("a message is gathered from a mapping and scattered over slices", () =>
    withSides(async (client, server) => {
      await connect(client, server);
      const inbox = await server.pd.register(new Uint8Array(9000));
      const message = await client.pd.map(counting(10_000).subarray(1000));
      server.qp.receive([inbox.slice(0, 10), inbox.slice(10)], { context: "mine" });
      client.qp.send(message);
      expect(await server.cq.next()).toMatchObject({
        operation: "receive",
        byteLength: 9000,
        context: "mine",
      });
      expect(inbox.bytes).toEqual(message.bytes);
    }));

  test("a window gives access to its part until it is invalidated", () =>
    withSides(async (client, server) => {
      await connect(client, server);
      const [region, window] = [
        await server.pd.register(new Uint8Array(4)),
        await server.pd.createWindow(),
      ];
      const remote = server.qp.bind(window, region, {
        offset: 1,
        byteLength: 2,
        remoteWrite: true,
        silent: true,
      });
      client.qp.write(Uint8Array.of(7, 8), remote);
      await client.cq.next();
      server.qp.invalidate(window, { silent: true });
      client.qp.write(Uint8Array.of(9, 9), remote);
      await expect(client.cq.next()).rejects.toMatchObject({ status: STATUS_REMOTE_RESOURCES });
      expect([...region.bytes]).toEqual([0, 7, 8, 0]);
    }));

  test("a read lands in a fast registration, and can revoke it", () =>
    withSides(async (client, server) => {
      await connect(client, server);
      const source = await server.pd.register(counting(5000), { remoteRead: true });
      const [region, mapping] = [
        await client.pd.createFastRegion(),
        await client.pd.map(new Uint8Array(5000)),
      ];
      for (let round = 0; round < 2; round++) {
        client.qp.read(client.qp.fastRegister(region, mapping, { silent: true }), source.remote, {
          invalidateLocal: true,
        });
        expect((await client.cq.next()).operation).toBe("read");
      }
      expect(mapping.bytes).toEqual(source.bytes);
    }));

  test("a shared receive queue reports its threshold once for each time that it is set", () =>
    withSides(async (client, server) => {
      let lows = 0;
      const srq = await server.pd.createSrq({ depth: 4, threshold: 3, onLow: () => lows++ });
      await connect(client, { ...server, qp: await server.pd.createQp({ cq: server.cq, srq }) });
      const seen = [];
      for (let index = 0; index < 4; index++) srq.receive([]);
      for (let index = 0; index < 4; index++) {
        if (index === 3) await srq.modify({ threshold: 1 });
        client.qp.send([]);
        await server.cq.next();
        seen.push(lows);
      }
      expect(seen).toEqual([0, 1, 1, 2]);
    }));

  test("a close lets a posted send arrive, cancels receives, and tells the peer", () =>
    withSides(async (client, server) => {
      const [outgoing, incoming] = await connect(client, server);
      for (const { qp } of [client, server]) qp.receive([]);
      client.qp.send([], { silent: true });
      await outgoing.close();
      await incoming.disconnected;
      expect([server.cq.poll()[0].ok, client.cq.poll()[0].status]).toEqual([
        true,
        STATUS_CANCELLED,
      ]);
      expect(() => server.qp.send([])).toThrow(
        expect.objectContaining({ status: STATUS_CONNECTION_INVALID }),
      );
    }));

  test("a peer that leaves ends the wait for its message, but not a send on its way", () =>
    withSides(async (client, server) => {
      const [outgoing] = await connect(client, server);
      const message = await server.pd.register(counting(1_000_000));
      const inbox = await client.pd.register(new Uint8Array(1_000_000));
      client.qp.receive(inbox);
      server.qp.receive([]);
      server.qp.send(message);
      const leaving = outgoing.disconnect();
      expect((await server.cq.next()).operation).toBe("send");
      await expect(server.cq.next()).rejects.toMatchObject({ status: STATUS_CANCELLED });
      await leaving;
      expect(Buffer.compare(inbox.bytes, message.bytes)).toBe(0);
    }));

  test("closing an adapter cancels its handshakes and creations", () =>
    withSides(async (client, server, simulation) => {
      const listener = await server.adapter.listen();
      const connecting = client.adapter
        .connect(client.qp, { to: listener.endpoint })
        .catch((error) => error);
      await simulation.sleep(100_000);
      const registering = client.pd.register(new Uint8Array(1)).catch((error) => error);
      await client.adapter.close();
      expect([(await connecting).status, (await registering).name]).toEqual([
        STATUS_CANCELLED,
        "NdkError",
      ]);
    }));

  test("options are held to the adapter's limits", () =>
    withSides(async ({ adapter, pd, cq, qp }) => {
      const { MaxInitiatorQueueDepth, MaxCallerData, FRMRPageCount } = adapter.info;
      const refusals = {
        initiatorDepth: () => pd.createQp({ cq, initiatorDepth: MaxInitiatorQueueDepth + 1 }),
        privateData: () =>
          adapter.connect(qp, {
            to: { address: "10.0.0.2", port: 1 },
            privateData: new Uint8Array(MaxCallerData + 1),
          }),
        maxPages: () => pd.createFastRegion({ maxPages: FRMRPageCount + 1 }),
        address: () => adapter.listen({ address: "localhost" }),
      };
      for (const [option, attempt] of Object.entries(refusals)) {
        await expect(attempt()).rejects.toMatchObject({
          status: STATUS_INVALID_PARAMETER,
          message: expect.stringContaining(option),
        });
      }
    }));
});
