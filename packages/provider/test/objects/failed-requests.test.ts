import * as ndk from "@ndkpi/types";
import { expect } from "vitest";
import { createMw, Mapping, Region } from "../../../testing/src/conformance/harness/memory.ts";
import { connected, deliver } from "../../../testing/src/conformance/harness/scene.ts";
import { named, sceneTest, statusesOf } from "../support/scene-rig.ts";

const badToken = (sge) => ({ ...sge, MemoryRegionToken: 1 });

async function setUp({ a, b }, options) {
  return {
    ...(await connected(a, b, options)),
    local: await Region.create(a),
    remote: await Region.create(b),
    mapping: await Mapping.create(a),
    mw: await createMw(a),
  };
}

// What is posted; how the client's requests end; how the server's receives do.
const BREAKING = {
  "a send with no receive": [({ client }) => client.send(), ["IO_TIMEOUT"]],
  "a send that is too long for its receive": [
    ({ client, server, local, remote }) => [
      server.receive([remote.sge(1)]),
      client.send([local.sge()]),
    ],
    ["REMOTE_RESOURCES"],
    ["BUFFER_OVERFLOW"],
  ],
  "a receive with a bad token": [
    ({ client, server, remote }) => [server.receive([badToken(remote.sge())]), client.send()],
    ["REMOTE_RESOURCES"],
    ["ACCESS_VIOLATION"],
  ],
  "a send with a bad token": [
    ({ client, server, local }) => [server.receive(), client.send([badToken(local.sge())])],
    ["ACCESS_VIOLATION"],
    ["CANCELLED"],
  ],
  "a send above MaxTransferLength": [
    ({ client, local }) => client.send([local.sge(0, 2 ** 30 + 1)]),
    ["DATA_OVERRUN"],
  ],
  "a write past the end": [
    ({ client, local, remote }) => client.write([local.sge()], remote.remote(1)),
    ["REMOTE_RESOURCES"],
  ],
  "a read with the peer's local token": [
    ({ client, local, remote }) =>
      client.read([local.sge()], { ...remote.remote(), token: remote.sge().MemoryRegionToken }),
    ["REMOTE_RESOURCES"],
  ],
  "a remote invalidation of an ordinary region": [
    ({ client, server, remote }) => [
      server.receive(),
      client.sendAndInvalidate(remote.remote().token),
    ],
    ["REMOTE_RESOURCES"],
    ["ACCESS_VIOLATION"],
  ],
  "a read that invalidates an ordinary region": [
    ({ client, local, remote }) =>
      client.read([local.sge()], remote.remote(), ndk.NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE),
    ["INVALID_DEVICE_REQUEST"],
  ],
  "invalidating an unbound window": [
    ({ client, mw }) => client.invalidate(mw),
    ["INVALID_DEVICE_REQUEST"],
  ],
  "binding a bound window": [
    ({ client, mw, local }) => [1, 2].map(() => client.bind(mw, local, 0, 8, 0)),
    ["SUCCESS", "INVALID_DEVICE_REQUEST"],
  ],
  "binding past the end": [
    ({ client, mw, local }) => client.bind(mw, local, 60, 8, 0),
    ["ACCESS_VIOLATION"],
  ],
  "fast-registering twice": [
    ({ client, mapping }) => [1, 2].map(() => client.fastRegister(mapping, 0)),
    ["SUCCESS", "INVALID_DEVICE_REQUEST"],
  ],
};

for (const adapter of ["ideal", "mlx5"]) {
  for (const [name, [post, requests, receives = []]] of Object.entries(BREAKING)) {
    sceneTest(
      `${adapter}: ${name} fails, cancels what follows, and breaks the connection`,
      async (scene) => {
        const setup = await setUp(scene, { extended: true });
        const { client, server } = setup;
        post(setup);
        client.send();
        expect(await statusesOf(client)).toEqual([...requests, "CANCELLED"]);
        expect(await statusesOf(server, "receives")).toEqual(receives);
        for (const end of [client, server]) {
          expect(named(...end.handshake.disconnectReasons, end.send())).toEqual([
            "CONNECTION_ABORTED",
            "CONNECTION_INVALID",
          ]);
        }
      },
      { adapter },
    );
  }
}

const REFUSED_CALLS = {
  "too many SGEs": ({ client, local }) => client.send(Array(17).fill(local.sge())),
  "too many receive SGEs": ({ client, local }) => client.receive(Array(17).fill(local.sge())),
  "a negative length": ({ client, local }) => client.send([local.sge(0, -1)]),
  "too much inline data": ({ client, local }) =>
    client.send(Array(5).fill(local.sge()), ndk.NDK_OP_FLAG_INLINE),
  "inline data outside pinned memory": ({ client, local }) =>
    client.send([local.sge(1, 64)], ndk.NDK_OP_FLAG_INLINE),
  "invalidating an ordinary region": ({ client, local }) => client.invalidate(local.mr),
  "binding to another host's region": ({ client, mw, remote }) => client.bind(mw, remote, 0, 8, 0),
  "a region in place of a window": ({ client, local }) => client.bind(local.mr, local, 0, 8, 0),
  "a base address that disagrees with the offset": ({ client, mapping }) =>
    client.fastRegister(mapping, 0, mapping.addressAt(1)),
};

for (const [name, post] of Object.entries(REFUSED_CALLS)) {
  sceneTest(`${name} is an invalid parameter, and harms nothing`, async (scene) => {
    const setup = await setUp(scene);
    expect(named(post(setup))).toEqual(["INVALID_PARAMETER"]);
    await deliver(setup.client, setup.server);
  });
}

sceneTest("a full queue lacks resources", async (scene) => {
  const { client } = await setUp(scene, { client: { depth: 1 } });
  expect(named(client.receive(), client.receive(), client.send(), client.send())).toEqual([
    "SUCCESS",
    "INSUFFICIENT_RESOURCES",
    "SUCCESS",
    "INSUFFICIENT_RESOURCES",
  ]);
});

sceneTest("a read fails where the read limit is 0", async (scene) => {
  const { client, local, remote } = await setUp(scene, { outbound: 0 });
  client.read([local.sge()], remote.remote());
  expect(await statusesOf(client)).toEqual(["INVALID_DEVICE_REQUEST"]);
});

for (const [adapter, status] of [
  ["coarse", "ACCESS_VIOLATION"],
  ["mlx5", "SUCCESS"],
]) {
  sceneTest(
    `${adapter}: a read into memory without the sink right ends with ${status}`,
    async (scene) => {
      const { client, remote } = await setUp(scene);
      client.read(
        [(await Region.create(scene.a, 8, ndk.NDK_MR_FLAG_ALLOW_LOCAL_WRITE)).sge()],
        remote.remote(),
      );
      expect(await statusesOf(client)).toEqual([status]);
    },
    { adapter },
  );
}

sceneTest("a dead CQ kills its queue pair and its connection", async (scene) => {
  const { client, server } = await setUp(scene);
  client.send([], ndk.NDK_OP_FLAG_DEFER);
  server.receive();
  scene.a.host.breakCq(client.receives.cq);
  expect([await statusesOf(client), await statusesOf(server, "receives")]).toEqual([
    ["CANCELLED"],
    ["CANCELLED"],
  ]);
  expect(named(client.send())).toEqual(["CONNECTION_INVALID"]);
  await Promise.all([client.handshake.peerLeaves(), server.handshake.peerLeaves()]);
});
