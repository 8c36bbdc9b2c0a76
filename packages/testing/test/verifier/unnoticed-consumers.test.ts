import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { runSeeds } from "@ndkpi/testing";
import { describe, expect, test } from "vitest";
import { buildLam, closeAll, endOn, join } from "../support/driver-kit.ts";

// Each works on a plain provider, and would fail on some real one.

const text = (words) => new TextEncoder().encode(words);

async function withEnds({ addHost }, body, adapter = "mlx5") {
  const ends = [await endOn(addHost({ adapter })), await endOn(addHost({ adapter }))];
  await body(...ends);
  await closeAll(...ends);
}

const lateReceiver = (adapter) => ({
  fault: `posts its first receive only after accepting, on ${adapter}`,
  cause: /host2 QP 1 had no receive posted/,
  run: (context, repaired) =>
    withEnds(
      context,
      async (client, server) => {
        const listener = await server.adapter.listen();
        if (repaired) server.qp.receive(server.buffer);
        await Promise.all([
          listener
            .accept(server.qp)
            .then(() => repaired || server.qp.receive(server.buffer))
            .then(() => server.cq.next()),
          client.adapter
            .connect(client.qp, { to: listener.endpoint })
            .then(() => client.qp.send(client.buffer))
            .then(() => client.cq.next()),
        ]);
      },
      adapter,
    ),
});

const CONSUMERS = [
  ...BUILT_IN_PROFILES.map(({ name }) => lateReceiver(name)),
  {
    fault: "takes the private data's length for the length that was sent",
    cause: /padded-private-data/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        const [, { peer }] = await join(client, server, {
          privateData: Uint8Array.of(3, ...text("[1]")),
        });
        const sent = peer.privateData.subarray(1, repaired ? 1 + peer.privateData[0] : undefined);
        expect(JSON.parse(new TextDecoder().decode(sent))).toEqual([1]);
      }),
  },
  {
    fault: "reads a mapping while NdkBuildLAM pends",
    cause: /pending-completion/,
    run: (context, repaired) =>
      withEnds(context, async ({ adapter }) => {
        const { lam, built, release } = buildLam(adapter);
        if (repaired) await built;
        expect(lam.AdapterPageCount).toBe(1);
        await built;
        release();
      }),
  },
  {
    fault: "never polls the completions of its sends",
    cause: /host1 QP 1 refused a request: its initiator queue of 8 is full, with 8 unpolled/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        await join(client, server);
        for (let round = 0; round < 20; round++) {
          server.qp.receive(server.buffer);
          client.qp.send(client.buffer);
          await Promise.all([server.cq.next(), repaired && client.cq.next()]);
        }
      }),
  },
  {
    fault: "waits for the completion of a silent send",
    cause: /QP 1 has had only silent requests/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        await join(client, server);
        server.qp.receive(server.buffer);
        client.qp.send(client.buffer, { silent: !repaired });
        await client.cq.next();
      }),
  },
  {
    fault: "disconnects before its send has completed",
    cause: /lost-at-disconnect/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        const [connection] = await join(client, server);
        server.qp.receive(server.buffer);
        client.qp.send(client.buffer);
        if (repaired) await client.cq.next();
        await Promise.all([connection.close(), server.cq.next()]);
      }),
  },
  {
    fault: "takes the disconnect event for a sign that all messages can be polled",
    cause: /early-indication|placement-between-calls/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        const [outgoing, incoming] = await join(client, server);
        server.qp.receive(server.buffer);
        client.qp.send(client.buffer);
        await client.cq.next();
        outgoing.close();
        await incoming.disconnected;
        expect(repaired ? [await server.cq.next()] : server.cq.poll()).toHaveLength(1);
      }),
  },
  {
    fault: "says that it has read without a fence",
    cause: /overtaken-read/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        await join(client, server);
        const source = await server.pd.register(Uint8Array.of(1), { remoteRead: true });
        server.qp.receive(source);
        client.qp.read(client.buffer.slice(0, 1), source.remote);
        client.qp.send(Uint8Array.of(2), { fence: repaired });
        await Promise.all([client.cq.next(), client.cq.next()]);
        expect(client.buffer.bytes[0]).toBe(1);
      }),
  },
  {
    fault: "sends on a queue pair that it has flushed",
    cause: /host1 QP 1 was flushed.*final-flush/s,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        const [connection] = await join(client, server);
        const send = () => {
          server.qp.receive(server.buffer);
          client.qp.send(client.buffer);
          return client.cq.next();
        };
        if (repaired) await send();
        client.qp.flush();
        if (!repaired) await send();
        await connection.disconnect();
      }),
  },
  {
    fault: "lets its peer reuse the source of a small read, without a fence",
    cause: /overtaken-read/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        await join(client, server);
        const source = await server.pd.register(Uint8Array.of(1), { remoteRead: true });
        server.qp.receive([]);
        client.qp.read(client.buffer.slice(0, 1), source.remote);
        client.qp.send([], { fence: repaired });
        await server.cq.next();
        source.bytes.fill(0);
        await Promise.all([client.cq.next(), client.cq.next()]);
        expect(client.buffer.bytes[0]).toBe(1);
      }),
  },
  {
    fault: "takes a reply for a sign that its send can be polled from another CQ",
    cause: /lagging-initiator-cq/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        const initiatorCq = await client.adapter.createCq({ depth: 16 });
        client.qp = await client.pd.createQp({ cq: client.cq, initiatorCq });
        for (const { qp } of [client, server]) qp.receive([]);
        await join(client, server);
        client.qp.send([]);
        await server.cq.next();
        server.qp.send([]);
        await client.cq.next();
        expect(repaired ? [await initiatorCq.next()] : initiatorCq.poll()).toHaveLength(1);
      }),
  },
  {
    fault: "releases a mapping before its fast registration has completed",
    cause: /memory-released-in-use: host1 mapping 1/,
    run: (context, repaired) =>
      withEnds(context, async (client, server) => {
        await join(client, server);
        const [region, mapping] = [
          await client.pd.createFastRegion(),
          await client.pd.map(new Uint8Array(8)),
        ];
        client.qp.fastRegister(region, mapping, { remoteWrite: true, silent: repaired });
        if (repaired) client.qp.invalidate(region);
        if (repaired) await client.cq.next();
        await mapping.close();
      }),
  },
];

describe.each(CONSUMERS)("a consumer that $fault", ({ run, cause }) => {
  test("is caught within 100 seeds, with the cause", async () => {
    await expect(runSeeds((context) => run(context, false))).rejects.toThrow(cause);
  });

  test("is clean once repaired", async () => {
    expect(await runSeeds((context) => run(context, true), { runs: 40 })).toEqual({ warnings: [] });
  });
});

test("a consumer that assumes its adapter's limits is caught, and told which were lowered", async () => {
  const gather = (context) =>
    withEnds(context, async ({ qp, buffer }) => qp.receive([buffer, buffer]));
  await runSeeds(gather, { runs: 20 });
  await expect(runSeeds(gather, { varyLimits: true })).rejects.toThrow(
    /lowered these limits:\n {2}host1: .*maxReceiveRequestSge 1/,
  );
});
