import { HangError } from "@ndkpi/provider";
import { expect, test } from "vitest";
import { seeds } from "../support/chaotic-cq.ts";
import { withPair } from "../support/pair-rig.ts";

const bytes = (count) => new Uint8Array(count);
const whenConnected = (body, options) =>
  withPair(async (pair) => {
    await pair.connect();
    await body(pair.client, pair.server, pair);
  }, options).catch((error) => error);

test.for([
  [
    "server QP 1 had no receive posted when a send arrived from client QP 1",
    ({ qp }) => qp.send([]),
  ],
  [
    "server QP 1 got a message of 9 bytes for a receive of 8",
    async ({ qp }, server) => {
      server.qp.receive(await server.pd.register(bytes(8)));
      qp.send(bytes(9));
    },
  ],
  [
    "refused a write from client QP 1: the memory lacks the right for this remote access",
    async ({ qp }, { pd }) => qp.write(bytes(1), (await pd.register(bytes(8))).remote),
  ],
  [
    "the memory reaches outside its region or window",
    async ({ qp }, { pd }) =>
      qp.write(bytes(9), (await pd.register(bytes(8), { remoteWrite: true })).remote),
  ],
  [
    "the memory has a token that is not valid",
    ({ qp }) => qp.write(bytes(1), { address: 0n, token: 5 }),
  ],
  [
    "the memory lies in a mapping that was released",
    async ({ qp }, server) => {
      const mapping = await server.pd.map(bytes(8));
      const { remote } = server.qp.fastRegister(await server.pd.createFastRegion(), mapping, {
        remoteWrite: true,
      });
      await mapping.close();
      qp.write(bytes(1), remote);
    },
  ],
  [
    "a send of client QP 1 failed: its buffer was deregistered while the request was outstanding",
    async ({ qp, pd }, server) => {
      const region = await pd.register(bytes(8));
      server.qp.receive(await server.pd.register(bytes(8)));
      qp.send(region);
      await region.close();
    },
  ],
  [
    "an invalidation of client QP 1 failed: there was nothing left",
    async ({ qp, pd }) => qp.invalidate(await pd.createWindow()),
  ],
  [
    "timed out: the link of server is down",
    ({ qp }, { host }) => {
      host.cutLink();
      qp.send([]);
    },
  ],
])("a failed completion says: %s", async ([cause, act]) => {
  const error = await whenConnected(async (client, server) => {
    await act(client, server);
    await client.cq.next();
  });
  expect(error).toMatchObject({
    name: "NdkError",
    message: expect.stringContaining(cause),
    stack: expect.stringContaining(cause),
  });
});

test("a full queue is named, with what fills it", async () => {
  const messages = new Set();
  for (let seed = 1; seed <= 20; seed++) {
    const error = await whenConnected(
      async ({ qp }, _, { simulation }) => {
        for (let sent = 0; sent < 40; sent++) {
          qp.write([], { address: 0n, token: 0 });
          if (sent < 20) await simulation.sleep(1000);
        }
      },
      { seed, chaos: ["slot-held-until-polled"] },
    );
    messages.add(error.message.split("Cause: ")[1].split(". ")[0]);
  }
  expect(messages).toEqual(
    new Set([
      "client QP 1 refused a request: its initiator queue of 16 is full of outstanding requests",
      "client QP 1 refused a request: its initiator queue of 16 is full, with 16 unpolled completions",
    ]),
  );
});

test.for([
  [
    "client: QP 1 has had only silent requests since its last completion (2)",
    async (client, server) => {
      for (const _ of [1, 2]) {
        server.qp.receive([]);
        client.qp.send([], { silent: true });
      }
      await client.cq.next();
    },
  ],
  [
    "earlier, server QP 1 had no receive posted",
    (client, server) => {
      client.qp.send([]);
      return server.cq.next();
    },
  ],
  [
    "client: CQ 1 was polled 250000 times while the clock stood still",
    ({ cq }) => {
      while (cq.poll().length === 0);
    },
  ],
  [
    "a loop spins on an empty CQ",
    async ({ cq }) => {
      while (cq.poll().length === 0) await Promise.resolve();
    },
  ],
  [
    "a loop spins on an empty CQ",
    ({ cq, host }) =>
      new Promise(function again(resolve) {
        host.defer(() => (cq.poll().length > 0 ? resolve() : again(resolve)));
      }),
  ],
])("a hang says: %s", async ([cause, body]) => {
  const error = await whenConnected(body);
  expect(error).toBeInstanceOf(HangError);
  expect(error.message).toContain(cause);
});

test("polls with time between them are no hang, however many", () =>
  withPair(async ({ simulation, client: { cq, host } }) => {
    host.placeCompletions(cq, [300], { originNs: simulation.nowNs });
    let emptyPolls = 0;
    for (; cq.poll().length === 0; emptyPolls++)
      if (emptyPolls % 1000 === 999) await simulation.sleep(1);
    expect(emptyPolls).toBe(300_000);
  }));

test("a poll that finds something starts the count of empty ones again", () =>
  withPair(({ client: { cq, qp } }) => {
    for (let round = 0; round < 3; round++) {
      for (let poll = 0; poll < 100_000; poll++) cq.poll();
      qp.receive([]);
      qp.flush();
      expect(cq.poll()).toHaveLength(1);
    }
  }));

test("on a shared CQ, each failure has its own queue pair's cause", () =>
  withPair(async ({ client, server, listener, connect }) => {
    await connect();
    const [qp, peer] = await Promise.all([client, server].map(({ pd, cq }) => pd.createQp({ cq })));
    await Promise.all([
      client.adapter.connect(qp, { to: listener.endpoint }),
      listener.accept(peer),
    ]);
    qp.send([]);
    client.qp.write(bytes(1), { address: 0n, token: 5 });
    await expect(client.cq.next()).rejects.toThrow(/Cause: server QP 2 had no receive[^;]*$/);
    await expect(client.cq.next()).rejects.toThrow(/Cause: server QP 1 refused a write[^;]*$/);
  }));

test.for([
  ["CONNECTION_REFUSED", "nobody listens there", ({ listener }) => listener.close()],
  ["CONNECTION_REFUSED", "listener 1 is paused", ({ listener }) => listener.pause()],
  ["HOST_UNREACHABLE", "the link of server is down", ({ server }) => server.host.cutLink()],
  ["NETWORK_UNREACHABLE", "its own link is down", ({ client }) => client.host.cutLink()],
  [
    "HOST_UNREACHABLE",
    "no adapter has that address",
    () => ({ to: { address: "10.9.9.9", port: 1 } }),
  ],
])("a connect that fails with %s says: %s", async ([status, cause, prepare]) => {
  for (const seed of seeds(10)) {
    const body = async (pair) => pair.dial(await prepare(pair)).catch((error) => error.message);
    expect(await withPair(body, { seed, chaos: true })).toMatch(
      new RegExp(`${status}\\)\\. Cause: .*: ${cause}$`),
    );
  }
});

test("a send without a connection says whether it came too early or too late", () =>
  withPair(async ({ client: { qp }, connect }) => {
    expect(() => qp.send([])).toThrow(
      /no connection until NdkAccept or NdkCompleteConnect has completed/,
    );
    const [connection] = await connect();
    await connection.disconnect();
    expect(() => qp.send([])).toThrow(/one of the two sides has disconnected/);
  }));

test("an overrun says how deep the CQ was, and that nobody polled it", async () => {
  const error = await whenConnected(async ({ host, cq }, _, { simulation }) => {
    host.placeCompletions(cq, Array(65).fill(0), { originNs: host.nowNs });
    await simulation.sleep(1);
    await cq.resize(128);
    await cq.next();
  });
  expect(error.message).toMatch(
    /Cause: client CQ 1 died .* it overran, being full with 64 unpolled completions/,
  );
});

test("a wait for a disconnect event after one's own disconnect is explained", async () => {
  const body = async ({ connect }) => {
    await (await connect())[0].disconnect();
    await new Promise(() => {});
  };
  await expect(withPair(body)).rejects.toThrow(
    "client: connector 1 was disconnected by its own consumer",
  );
});

test("a disconnect that times out names the stall, and not an earlier flush", async () => {
  for (const seed of seeds(10)) {
    const body = async ({ client: { qp, host }, connect }) => {
      const [connection] = await connect();
      qp.flush();
      host.stallLink();
      await expect(connection.disconnect()).rejects.toThrow(/Cause: .*a link is not up$/);
    };
    await withPair(body, { seed, chaos: ["final-flush"] });
  }
});

test("a queue pair that was made on a dead CQ says so", () =>
  withPair(async ({ client: { host, pd, cq } }) => {
    host.breakCq(cq);
    const qp = await pd.createQp({ cq });
    expect(() => qp.send([])).toThrow(
      "QP 2 was created on a CQ or a shared receive queue that had died",
    );
  }));
