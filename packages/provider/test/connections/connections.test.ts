import * as ndk from "@ndkpi/types";
import { expect } from "vitest";
import { addressOf, FOREIGN_ADDRESS } from "../../../testing/src/conformance/harness/addresses.ts";
import { End } from "../../../testing/src/conformance/harness/end.ts";
import { reject } from "../../../testing/src/conformance/harness/handshake.ts";
import {
  Listening,
  sharedEndpointAt,
  tryListen,
} from "../../../testing/src/conformance/harness/listening.ts";
import {
  connected,
  deliver,
  join,
  offer,
  strangers,
} from "../../../testing/src/conformance/harness/scene.ts";
import { named, sceneTest, statusesOf } from "../support/scene-rig.ts";

const SECOND_NS = 1e9;
const v4 = (Address, Port = 0) => ({ Family: ndk.AF_INET, Address, Port });
const v6 = (Address, Port = 0) => ({ Family: ndk.AF_INET6, Address, Port });

sceneTest("an IPv6 address has one spelling", async ({ a, b }) => {
  const listening = await Listening.start(b, v6("FD00:0:0::0002", 445));
  expect(listening.address).toEqual(v6("fd00::2", 445));
  await join(await End.create(a), await End.create(b), listening);
});

sceneTest("wildcard and malformed addresses are invalid", async ({ a }) => {
  for (const address of [
    v4("0.0.0.0"),
    v6("::"),
    v4("fd00::1"),
    v4("host1"),
    v4("10.0.0.1", 65_536),
  ])
    expect(named(await tryListen(a, address))).toEqual(["INVALID_ADDRESS"]);
});

sceneTest("each way in which a connect cannot start has its status", async ({ a, b }) => {
  const {
    client: { handshake },
    server,
    listening,
  } = await strangers(a, b);
  expect(
    named(
      await handshake.connect(v4("nowhere")),
      await handshake.connect(FOREIGN_ADDRESS),
      await handshake.connect(listening.address, { from: addressOf(a, ndk.AF_INET6) }),
      await handshake.connect(listening.address, { data: new Uint8Array(57) }),
      await handshake.disconnect(),
      await listening.listen(addressOf(b)),
    ),
  ).toEqual([
    "INVALID_ADDRESS",
    "HOST_UNREACHABLE",
    "NETWORK_UNREACHABLE",
    "INVALID_BUFFER_SIZE",
    "CONNECTION_INVALID",
    "INVALID_DEVICE_REQUEST",
  ]);
  await join({ handshake }, server, listening);
  expect(named(await handshake.connect(listening.address))).toEqual(["CONNECTION_ACTIVE"]);
});

sceneTest("a request that nobody answers times out after a second", async ({ a, b, waiting }) => {
  const { client, server, listening } = await strangers(a, b);
  const startNs = a.host.nowNs;
  expect(named(await client.handshake.connect(listening.address))).toEqual(["IO_TIMEOUT"]);
  expect(a.host.nowNs - startNs).toBe(SECOND_NS);
  await waiting.quiet();
  expect(named(await server.handshake.accept(await listening.nextRequest()))).toEqual([
    "CONNECTION_ABORTED",
  ]);
});

sceneTest("an acceptance that nobody completes times out", async ({ a, b, waiting }) => {
  const { client, server, listening } = await strangers(a, b);
  const { accepted } = await offer(client, server, listening);
  expect(named(await accepted)).toEqual(["IO_TIMEOUT"]);
  await waiting.quiet();
  expect(named(await client.handshake.complete())).toEqual(["CONNECTION_ABORTED"]);
});

sceneTest("a rejected acceptance is aborted", async ({ a, b }) => {
  const { client, server, listening } = await strangers(a, b);
  const { accepted } = await offer(client, server, listening);
  reject(client.handshake.connector);
  expect(named(await accepted)).toEqual(["CONNECTION_ABORTED"]);
});

sceneTest("the 16,384 ephemeral ports run out, and a close frees one", async ({ a }) => {
  const endpoints = [];
  const create = () => {
    const out = {};
    const status = sharedEndpointAt(a, addressOf(a))(null, null, out);
    if (out.value) endpoints.push(out.value);
    return status;
  };
  const close = (endpoint) => endpoint.Dispatch.NdkCloseSharedEndpoint(endpoint, null, null);
  for (let made = 0; made < 16_384; made++) create();
  expect(endpoints.length).toBe(16_384);
  expect(named(create(), await tryListen(a, addressOf(a)))).toEqual([
    "TOO_MANY_ADDRESSES",
    "TOO_MANY_ADDRESSES",
  ]);
  close(endpoints.pop());
  expect(named(create())).toEqual(["SUCCESS"]);
  endpoints.forEach(close);
});

sceneTest("a flush leaves the connection up", async ({ a, b }) => {
  const { client, server } = await connected(a, b);
  client.send();
  client.flush();
  expect(await statusesOf(client)).toEqual(["CANCELLED"]);
  await deliver(client, server);
});

sceneTest(
  "a disconnect lets both sides' deferred requests finish",
  async ({ a, b }) => {
    const { client, server } = await connected(a, b, { extended: true });
    for (const end of [client, server]) {
      end.receive();
      end.send([], ndk.NDK_OP_FLAG_DEFER);
    }
    await client.handshake.disconnect();
    expect([await statusesOf(client), await statusesOf(server)]).toEqual([
      ["SUCCESS"],
      ["SUCCESS"],
    ]);
    expect([client.handshake.disconnectReasons, server.handshake.disconnectReasons]).toEqual([
      [],
      [0],
    ]);
    client.receive();
    expect(await statusesOf(client, "receives")).toEqual(["SUCCESS", "CANCELLED"]);
  },
  { adapter: "mlx5" },
);
