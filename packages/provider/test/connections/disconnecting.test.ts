import * as ndk from "@ndkpi/types";
import { expect } from "vitest";
import { End } from "../../../testing/src/conformance/harness/end.ts";
import { connected } from "../../../testing/src/conformance/harness/scene.ts";
import { named, sceneTest } from "../support/scene-rig.ts";

const WIRED = { adapter: "mlx5" };

sceneTest("an abort that came before it fails a disconnect", async ({ a, b }) => {
  const { client, server } = await connected(a, b);
  client.send();
  await Promise.all([client.handshake.peerLeaves(), server.handshake.peerLeaves()]);
  expect(named(await client.handshake.disconnect(), await server.handshake.disconnect())).toEqual([
    "CONNECTION_ABORTED",
    "CONNECTION_ABORTED",
  ]);
});

sceneTest(
  "an abort that crosses it fails a disconnect",
  async ({ a, b }) => {
    const { client } = await connected(a, b);
    client.send();
    expect(named(await client.handshake.disconnect())).toEqual(["CONNECTION_ABORTED"]);
  },
  WIRED,
);

sceneTest("a link that is stalled, or has been down, times a disconnect out", async ({ a, b }) => {
  const [first, second] = [await connected(a, b), await connected(a, b)];
  a.host.stallLink();
  expect(named(await first.client.handshake.disconnect())).toEqual(["IO_TIMEOUT"]);
  a.host.cutLink();
  await second.client.handshake.peerLeaves();
  expect(named(await second.client.handshake.disconnect())).toEqual(["IO_TIMEOUT"]);
});

sceneTest(
  "neither a disconnected connector nor its queue pair connects again",
  async ({ a, b }) => {
    const { client, listening } = await connected(a, b);
    await client.handshake.disconnect();
    const fresh = await End.create(a);
    const connect = (connector, qp) =>
      a.request((...done) => {
        const [from, to] = [
          { ...listening.address, Address: a.host.addresses[0], Port: 0 },
          listening.address,
        ];
        return connector.Dispatch.NdkConnect(
          connector,
          qp,
          from,
          16,
          to,
          16,
          0,
          0,
          null,
          0,
          ...done,
        );
      });
    const connector = await a.create((...done) =>
      a.adapter.Dispatch.NdkCreateConnector(a.adapter, ...done),
    );
    expect([
      await connect(client.handshake.connector, fresh.qp),
      await connect(connector, client.qp),
    ]).toEqual([ndk.STATUS_CONNECTION_ACTIVE, ndk.STATUS_CONNECTION_INVALID]);
  },
);
