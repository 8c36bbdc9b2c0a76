import { existsSync, readFileSync } from "node:fs";
import { Adapter } from "@ndkpi/consumer";
import { statusName } from "@ndkpi/types";
import { describe, expect, test } from "vitest";
import { FALLIBLE_CALLS } from "../../src/driver/fallible-calls.ts";
import { withPair } from "../support/pair-rig.ts";

const specUrl = new URL("../../../../../shared/spec/ndkpi.json", import.meta.url);
const SECOND_NS = 1e9;
const RETRY_NS = SECOND_NS / 2;

const named = ({ status }) => statusName(status).slice(7);
const outcomeOf = (promise) => promise.then(() => "SUCCESS", named);

describe("a shortage of resources", () => {
  test.skipIf(!existsSync(specUrl))(
    "can strike each call whose page lists it, and no other",
    () => {
      const { functions } = JSON.parse(readFileSync(specUrl, "utf8"));
      const bare = (name) => name.replace(/^NDK_FN_|^Ndk|_/g, "").toUpperCase();
      const listed = Object.keys(functions).filter((name) =>
        functions[name].documentedStatuses?.includes("STATUS_INSUFFICIENT_RESOURCES"),
      );
      expect(FALLIBLE_CALLS.map(bare).sort()).toEqual(listed.map(bare).sort());
    },
  );

  const register = ({ pd }) => pd.register(new Uint8Array(1));
  const listen = ({ adapter }) => adapter.listen({ port: 445 });
  const dial = (_, pair) => pair.dial();
  const ATTEMPTS = {
    NdkBuildLAM: ({ pd }) => pd.map(new Uint8Array(1)),
    NdkConnect: dial,
    NdkConnectWithSharedEndpoint: async ({ adapter }, pair) =>
      pair.dial({ from: await adapter.createSharedEndpoint() }),
    NdkControlCqInterruptModeration: async ({ cq }) => cq.moderate({ intervalUs: 5 }),
    NdkCreateConnector: dial,
    NdkCreateCq: ({ adapter }) => adapter.createCq({ depth: 1 }),
    NdkCreateListener: listen,
    NdkCreateMr: register,
    NdkCreateMw: ({ pd }) => pd.createWindow(),
    NdkCreatePd: ({ adapter }) => adapter.createPd(),
    NdkCreateQp: ({ pd, cq }) => pd.createQp({ cq }),
    NdkCreateQpWithSrq: async ({ pd, cq }) =>
      pd.createQp({ cq, srq: await pd.createSrq({ depth: 1 }) }),
    NdkCreateSharedEndpoint: ({ adapter }) => adapter.createSharedEndpoint({ port: 445 }),
    NdkCreateSrq: ({ pd }) => pd.createSrq({ depth: 1 }),
    NdkListen: listen,
    NdkRegisterMr: register,
    NdkResizeCq: ({ cq }) => cq.resize(128),
  };

  test.for(FALLIBLE_CALLS)(
    "fails %s as often as asked, and leaves nothing behind",
    async (call) => {
      for (const seed of [1, 2, 3, 4, 5, 6]) {
        const body = async (pair) => {
          const { client, server, listener } = pair;
          listener.accept(server.qp).catch(() => {});
          client.host.failNext(call, 2);
          const attempt = () => outcomeOf(ATTEMPTS[call](client, pair));
          return [await attempt(), await attempt(), await attempt()];
        };
        expect(await withPair(body, { seed, chaos: true })).toEqual([
          "INSUFFICIENT_RESOURCES",
          "INSUFFICIENT_RESOURCES",
          "SUCCESS",
        ]);
      }
    },
  );

  test("fails the opening of an adapter as often as asked", () =>
    withPair(async ({ client: { host } }) => {
      const open = () => outcomeOf(Adapter.open(host));
      host.failNext("openAdapter");
      expect([await open(), await open()]).toEqual(["INSUFFICIENT_RESOURCES", "SUCCESS"]);
    }));

  test("is refused for a call that cannot report it", () =>
    withPair(({ client }) => {
      expect(() => client.host.failNext("NdkArmCq")).toThrow(/call.*NdkCreateCq/s);
      expect(() => client.host.failNext("NdkCreateCq", 0)).toThrow(/times/);
    }));
});

test("a broken CQ tells its consumer, and the peer's requests are cancelled", () =>
  withPair(async ({ client, server, connect }) => {
    const connections = await connect();
    for (const { qp } of [client, server]) qp.receive([]);
    expect(() => client.host.breakCq(server.cq)).toThrow("does not belong to client");
    server.host.breakCq(server.cq);
    expect(await outcomeOf(server.cq.next())).toBe("INTERNAL_ERROR");
    expect(await outcomeOf(client.cq.next())).toBe("CANCELLED");
    await Promise.all(connections.map(({ disconnected }) => disconnected));
  }));

describe.for(["client", "server"])("on the %s's link", (end) => {
  test.for([
    ["stallLink", 10 * SECOND_NS],
    ["cutLink", RETRY_NS - 1],
  ])("%s for %d ns holds traffic both ways, and then delivers it in order", ([fault, outageNs]) =>
    withPair(async (pair) => {
      const { simulation, client, server } = pair;
      await pair.connect();
      const inboxes = [];
      for (const { pd, qp } of [client, server]) {
        const inbox = await pd.register(new Uint8Array(3));
        for (const offset of [0, 1, 2]) qp.receive(inbox.slice(offset, 1));
        inboxes.push(inbox);
      }
      const sendBothWays = (byte) => {
        for (const { qp } of [client, server]) qp.send(Uint8Array.of(byte), { silent: true });
      };
      const received = () => inboxes.map(({ bytes }) => bytes.join(""));

      pair[end].host[fault]();
      [1, 2].forEach(sendBothWays);
      await simulation.sleep(outageNs);
      expect(received()).toEqual(["000", "000"]);
      pair[end].host.restoreLink();
      sendBothWays(3);
      await simulation.sleep(SECOND_NS);
      expect(received()).toEqual(["123", "123"]);
      for (const { cq } of [client, server])
        expect(cq.poll().map(named)).toEqual(["SUCCESS", "SUCCESS", "SUCCESS"]);
    }),
  );

  test("a stall times a handshake out after a second", () =>
    withPair(async (pair) => {
      pair[end].host.stallLink();
      expect([await outcomeOf(pair.dial()), pair.simulation.nowNs]).toEqual([
        "IO_TIMEOUT",
        SECOND_NS,
      ]);
      pair[end].host.restoreLink();
      await pair.connect();
    }));

  test("a cut refuses new connections until it is restored", () =>
    withPair(async (pair) => {
      pair[end].host.cutLink();
      const unreachable = end === "client" ? "NETWORK_UNREACHABLE" : "HOST_UNREACHABLE";
      expect(await outcomeOf(pair.dial())).toBe(unreachable);
      pair[end].host.restoreLink();
      await pair.connect();
    }));

  test("a cut breaks both ends after half a second, and every request completes", () =>
    withPair(async (pair) => {
      const { simulation, client, server } = pair;
      const connections = await pair.connect();
      pair[end].host.cutLink();
      server.qp.receive([]);
      for (let send = 0; send < 2; send++) client.qp.send([], { silent: true });
      await Promise.all(connections.map(({ disconnected }) => disconnected));
      expect(simulation.nowNs).toBe(RETRY_NS);
      pair[end].host.restoreLink();
      await simulation.sleep(SECOND_NS);
      expect(client.cq.poll().map(named)).toEqual(["IO_TIMEOUT", "CANCELLED"]);
      expect(server.cq.poll().map(named)).toEqual(["CANCELLED"]);
    }));
});

test("a cut spares connections within the host", () =>
  withPair(async ({ simulation, server: { host, adapter, pd, cq, qp }, listener }) => {
    const other = await pd.createQp({ cq });
    host.cutLink();
    await Promise.all([adapter.connect(other, { to: listener.endpoint }), listener.accept(qp)]);
    await simulation.sleep(SECOND_NS);
    qp.receive([]);
    other.send([], { silent: true });
    expect((await cq.next()).operation).toBe("receive");
  }));

test("a host that vanishes knows at once, its idle peer after half a second, and it never returns", () =>
  withPair(async ({ simulation, client, server, connect, listener }) => {
    await connect();
    for (const { qp } of [client, server]) qp.receive([]);
    server.host.vanish();
    server.host.restoreLink();
    expect([await outcomeOf(server.cq.next()), simulation.nowNs]).toEqual(["CANCELLED", 0]);
    expect([await outcomeOf(client.cq.next()), simulation.nowNs]).toEqual(["CANCELLED", RETRY_NS]);
    const qp = await client.pd.createQp({ cq: client.cq });
    expect(await outcomeOf(client.adapter.connect(qp, { to: listener.endpoint }))).toBe(
      "HOST_UNREACHABLE",
    );
  }));

test("a hang names a link that was never restored", async () => {
  const run = withPair(async ({ client, connect }) => {
    await connect();
    client.host.stallLink();
    client.qp.send([]);
    await client.cq.next();
  });
  await expect(run).rejects.toThrow("client: the link is stalled");
});
