import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import { Verifier } from "@ndkpi/testing";
import * as ndk from "@ndkpi/types";
import { expect, test } from "vitest";
import { buildLam, call, close, closeAll, endOn, join } from "../support/driver-kit.ts";

const bytes = (count) => new Uint8Array(count);
const ignore = () => {};
/** Calls an entry of an object of either level, with that object first. */
const on = (handle, name, ...args) => {
  const object = handle.ndk ?? handle;
  return object.Dispatch[name](object, ...args);
};
const ask = (handle, name, ...args) =>
  call((...done) =>
    on(handle, name, ...args, ...done.slice(0, name.startsWith("NdkCreate") ? 3 : 2)),
  );

/** Gives `body` one end of a connection, on hosts where every call pends that may. */
async function findingsOf(body, adapter = "mlx5") {
  const [simulation, verifier] = [new Simulation(), new Verifier()];
  const addHost = () => verifier.wrap(simulation.addHost({ adapter, completeCalls: "pending" }));
  await simulation.run(async () => {
    const [end, peer] = [await endOn(addHost()), await endOn(addHost())];
    const [connection] = await join(end, peer);
    const made = [];
    const create = async (parent, name, closer, ...args) => {
      const { object } = await ask(parent, name, ...args);
      if (object) made.unshift([object, closer]);
      return object;
    };
    await body({
      ...end,
      host: end.adapter.host,
      peer,
      connection,
      simulation,
      create,
      newMr: (isFast) => create(end.pd, "NdkCreateMr", "NdkCloseMr", isFast),
      newConnector: () => create(end.adapter, "NdkCreateConnector", "NdkCloseConnector"),
    });
    await simulation.sleep(100_000);
    for (const [object, closer] of made) await close(object, closer);
    await closeAll(end, peer);
  });
  return verifier.finish();
}

const at = (Address, Port = 0) => [{ Family: ndk.AF_INET, Address, Port }, 16];
const connect = (connector, qp, data = null) =>
  ask(
    connector,
    "NdkConnect",
    qp.ndk,
    ...at("10.0.0.1"),
    ...at("10.0.0.2", 9),
    0,
    0,
    data,
    data?.length ?? 0,
  );
const sge = (region, changes) => ({ ...region.sgl[0], ...changes });
async function fastRegister(
  { pd, qp },
  { mr, pages = 1, shift = 0n, offset = 0, length = 8, flags = 0 },
) {
  const [region, mapping] = [
    await pd.createFastRegion({ maxPages: 1, remoteAccess: false }),
    await pd.map(bytes(8)),
  ];
  const array = Array(pages).fill(mapping.ndk.AdapterPageArray[0] + shift);
  on(qp, "NdkFastRegister", null, mr ?? region.ndk, pages, array, offset, length, 4096n, flags);
}
async function withLam(kit, body) {
  const mapping = buildLam(kit.adapter);
  await mapping.built;
  await body(mapping);
}

/** The rule, words of its message, the mistake, and the profile if it matters. */
const MISTAKES = [
  [
    "silent-slots-not-freed",
    "request 9 of its queue",
    async ({ qp, simulation }) => {
      for (let sent = 0; sent < 9; sent++) {
        qp.write([], { address: 0n, token: 0 }, { silent: true });
        await simulation.sleep(10_000);
      }
    },
  ],
  [
    "memory-released-in-use",
    "chain was changed while NdkBuildLAM",
    async ({ adapter }) => {
      const { mdl, built, release } = buildLam(adapter);
      mdl.Next = mdl;
      await built;
      release();
    },
  ],
  [
    "memory-released-in-use",
    "before NdkSend",
    async ({ qp, pd, cq }) => {
      const mapping = await pd.map(bytes(8));
      qp.send(mapping, { silent: true });
      await mapping.close();
      await cq.next().catch(ignore);
    },
  ],
  [
    "memory-released-in-use",
    "while the mapping had not been released",
    async ({ host }) => {
      await using second = await Adapter.open(host.addAdapter());
      await withLam({ adapter: second }, ({ mdl, release }) => [host.freeMdl(mdl), release()]);
    },
  ],
  [
    "invalid-argument",
    "logical address that is in no mapping",
    async ({ host, pd, qp }) => {
      await using second = await Adapter.open(host.addAdapter());
      await pd.map(bytes(8));
      qp.fastRegister(await pd.createFastRegion(), await (await second.createPd()).map(bytes(8)));
    },
  ],
  [
    "call-out-of-order",
    "before the region's registration",
    async ({ newMr }) => on(await newMr(false), "NdkGetLocalTokenFromMr"),
  ],
  [
    "call-out-of-order",
    "before the region's registration",
    async ({ newMr, host }) => {
      const mr = await newMr(false);
      ask(mr, "NdkRegisterMr", host.allocateMdl(bytes(8)), 8, 0);
      on(mr, "NdkGetRemoteTokenFromMr");
    },
  ],
  [
    "call-out-of-order",
    "registered already",
    ({ buffer, host }) => ask(buffer, "NdkRegisterMr", host.allocateMdl(bytes(8)), 8, 0),
  ],
  [
    "call-out-of-order",
    "was not registered",
    async ({ newMr }) => ask(await newMr(false), "NdkDeregisterMr"),
  ],
  [
    "call-out-of-order",
    "before NdkInitializeFastRegisterMr",
    async (kit) => fastRegister(kit, { mr: await kit.newMr(true) }),
  ],
  [
    "call-out-of-order",
    "before NdkBind",
    async ({ pd }) => on(await pd.createWindow(), "NdkGetRemoteTokenFromMw"),
  ],
  [
    "call-out-of-order",
    "before NdkBuildLAM had succeeded",
    async ({ adapter }) => {
      const { built, release } = buildLam(adapter);
      release();
      await built;
      release();
    },
  ],
  [
    "call-out-of-order",
    "NdkCompleteConnect was called before NdkConnect",
    async ({ newConnector }) => ask(await newConnector(), "NdkCompleteConnect", null, null),
  ],
  [
    "call-out-of-order",
    "NdkAccept was called after NdkReject",
    async ({ adapter, host, pd, cq, peer, create }) => {
      const qp = await pd.createQp({ cq });
      const answer = (_, connector) => {
        on(connector, "NdkReject", null, 0);
        on(connector, "NdkAccept", qp.ndk, 0, 0, null, 0, null, null, ignore, null);
        on(connector, "NdkCloseConnector", ignore, null);
      };
      const listener = await create(adapter, "NdkCreateListener", "NdkCloseListener", answer, null);
      const [address] = host.addresses;
      await ask(
        listener,
        "NdkListen",
        { Family: ndk.AF_INET, Address: address, Port: 445 },
        ndk.SIZEOF_SOCKADDR_IN,
      );
      await peer.adapter
        .connect(await peer.pd.createQp({ cq: peer.cq }), { to: { address, port: 445 } })
        .catch(ignore);
    },
  ],
  [
    "call-out-of-order",
    "NdkReject was called after NdkAccept",
    ({ connection }) => on(connection, "NdkReject", null, 0),
  ],
  [
    "call-out-of-order",
    "NdkGetConnectionData was called after",
    ({ connection }) => on(connection, "NdkGetConnectionData", null, null, null, { value: 0 }),
  ],
  [
    "call-out-of-order",
    "while NdkConnect was pending",
    async ({ newConnector, pd, cq }) => {
      const connector = await newConnector();
      connect(connector, await pd.createQp({ cq }));
      on(connector, "NdkGetConnectionData", null, null, null, { value: 0 });
    },
  ],
  [
    "call-out-of-order",
    "while NdkListen was pending",
    async ({ create, adapter }) => {
      const listener = await create(adapter, "NdkCreateListener", "NdkCloseListener", ignore, null);
      ask(listener, "NdkListen", ...at("10.0.0.1"));
      on(listener, "NdkGetLocalAddress", {}, { value: 16 });
    },
  ],
  [
    "connection-reused",
    "passed to NdkConnect",
    async ({ connection, newConnector, qp }) => {
      await connection.close();
      await connect(await newConnector(), qp);
    },
  ],
  [
    "connection-reused",
    "passed to NdkConnect",
    async ({ connection, pd, cq }) => {
      await connection.disconnect();
      await connect(connection, await pd.createQp({ cq }));
    },
  ],
  [
    "wrong-kind-of-region",
    "was created for fast",
    async ({ newMr, host }) =>
      ask(await newMr(true), "NdkRegisterMr", host.allocateMdl(bytes(8)), 8, 0),
  ],
  [
    "wrong-kind-of-region",
    "was not created for fast",
    ({ buffer }) => ask(buffer, "NdkInitializeFastRegisterMr", 1, true),
  ],
  [
    "wrong-kind-of-region",
    "NdkInvalidate was called",
    ({ qp, buffer }) => on(qp, "NdkInvalidate", null, buffer.ndk, 0),
  ],
  [
    "wrong-kind-of-region",
    "with remote rights",
    (kit) => fastRegister(kit, { flags: ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ }),
  ],
  [
    "over-limit",
    "4097, but MaxCqDepth is 4096",
    ({ adapter }) => ask(adapter, "NdkCreateCq", 4097, ignore, null, null),
    "minimal",
  ],
  [
    "over-limit",
    "but MaxInlineDataSize is 0",
    ({ pd, cq }) => ask(pd, "NdkCreateQp", cq.ndk, cq.ndk, null, 1, 1, 1, 1, 1),
    "minimal",
  ],
  [
    "over-limit",
    "57, but MaxCallerData is 56",
    async ({ newConnector, pd, cq }) =>
      connect(await newConnector(), await pd.createQp({ cq }), bytes(57)),
  ],
  [
    "over-limit",
    "2 SGEs, but MaxReadRequestSge is 1",
    ({ qp, buffer }) => on(qp, "NdkRead", null, [sge(buffer), sge(buffer)], 2, 0n, 0, 0),
    "iwarp",
  ],
  [
    "over-limit",
    "MaxInitiatorRequestSge is 6",
    ({ qp, buffer }) => on(qp, "NdkSend", null, Array(7).fill(sge(buffer)), 7, 0),
    "iwarp",
  ],
  [
    "over-limit",
    "65 inline bytes",
    ({ qp, buffer }) =>
      on(qp, "NdkSend", null, [sge(buffer, { Length: 65 })], 1, ndk.NDK_OP_FLAG_INLINE),
    "iwarp",
  ],
  [
    "over-limit",
    "but MaxTransferLength is 65536",
    async ({ qp, pd }) => on(qp, "NdkReceive", null, (await pd.register(bytes(65_537))).sgl, 1),
    "minimal",
  ],
  ["over-limit", "initialised for 1", (kit) => fastRegister(kit, { pages: 2 })],
  [
    "feature-without-flag",
    "CQ_RESIZE_SUPPORTED",
    ({ cq }) => ask(cq, "NdkResizeCq", 128),
    "minimal",
  ],
  [
    "feature-without-flag",
    "MaxSrqDepth is 0",
    ({ pd }) => ask(pd, "NdkCreateSrq", 1, 1, 0, null, null, null),
    "minimal",
  ],
  [
    "invalid-argument",
    "a length, but no buffer",
    async ({ newConnector, pd, cq }) => {
      const connector = await newConnector();
      await connect(connector, await pd.createQp({ cq }));
      on(connector, "NdkGetConnectionData", null, null, null, { value: 4 });
    },
  ],
  [
    "invalid-argument",
    "do not hold 9 bytes",
    async ({ newMr, host }) =>
      ask(await newMr(false), "NdkRegisterMr", host.allocateMdl(bytes(8)), 9, 0),
  ],
  [
    "invalid-argument",
    "AdapterContext",
    (kit) => withLam(kit, ({ lam, release }) => release(Object.assign(lam, { AdapterContext: 1 }))),
  ],
  ["invalid-argument", "base address", (kit) => fastRegister(kit, { offset: 1, length: 1 })],
  ["invalid-argument", "its pages do not hold", (kit) => fastRegister(kit, { length: 4097 })],
  ["invalid-argument", "in no mapping", (kit) => fastRegister(kit, { shift: 4096n })],
  [
    "invalid-argument",
    "window that is not within",
    async ({ qp, pd, buffer }) =>
      on(
        qp,
        "NdkBind",
        null,
        buffer.ndk,
        (await pd.createWindow()).ndk,
        buffer.remote.address,
        9,
        0,
      ),
  ],
  [
    "invalid-argument",
    "not within host1 MR 1",
    ({ qp, buffer }) => on(qp, "NdkReceive", null, [sge(buffer, { Length: 9 })], 1),
  ],
  [
    "invalid-argument",
    "no region's local token",
    ({ qp, buffer }) =>
      on(qp, "NdkReceive", null, [sge(buffer, { MemoryRegionToken: buffer.remote.token })], 1),
  ],
  [
    "read-sink-missing",
    "fill a mapping",
    async ({ qp, pd }) => on(qp, "NdkRead", null, (await pd.map(bytes(8))).sgl, 1, 0n, 0, 0),
    "iwarp",
  ],
  [
    "read-sink-missing",
    "fill host1 MR",
    async ({ qp, pd }) =>
      qp.read(await pd.register(bytes(8), { localWrite: false }), { address: 0n, token: 0 }),
    "iwarp",
  ],
  [
    "memory-released-in-use",
    "before NdkReceive, request 1 of host1 QP 1",
    async ({ qp, pd }) => {
      const mapping = await pd.map(bytes(8));
      qp.receive(mapping);
      await mapping.close();
    },
  ],
  [
    "memory-released-in-use",
    "deregistered or closed under NdkSend",
    async ({ qp, buffer }) => {
      qp.send(buffer);
      await buffer.close();
    },
  ],
  [
    "memory-released-in-use",
    "while NdkBuildLAM was pending",
    async ({ adapter, host }) => {
      const { mdl, built, release } = buildLam(adapter);
      host.freeMdl(mdl);
      await built;
      release();
    },
  ],
  [
    "memory-released-in-use",
    "while the region was registered",
    async ({ newMr, host }) => {
      const mdl = host.allocateMdl(bytes(8));
      await ask(await newMr(false), "NdkRegisterMr", mdl, 8, 0);
      host.freeMdl(mdl);
    },
  ],
  [
    "mapping-still-registered",
    "through host1 MR 2",
    async ({ qp, pd, cq }) => {
      const mapping = await pd.map(bytes(8));
      qp.fastRegister(await pd.createFastRegion(), mapping, { remoteWrite: true });
      await cq.next();
      await mapping.close();
    },
  ],
  ["object-never-closed", "never passed to NdkReleaseLAM", (kit) => withLam(kit, ignore)],
  [
    "use-after-close",
    "released twice",
    (kit) => withLam(kit, ({ release }) => [release(), release()]),
  ],
  [
    "use-after-close",
    "Its pages were passed to NdkReceive",
    async ({ qp, pd }) => {
      const mapping = await pd.map(bytes(8));
      await mapping.close();
      qp.receive(mapping);
    },
  ],
  [
    "use-after-close",
    "Its token was passed to NdkReceive",
    async ({ qp, buffer }) => {
      await buffer.close();
      qp.receive(buffer);
    },
  ],
  [
    "overlapping-calls",
    "NdkCloseMr on CPU 2",
    async ({ pd, host, simulation }) => {
      const { object: mr } = await ask(pd, "NdkCreateMr", true);
      host.defer(() => on(mr, "NdkQueryExtension"), 1000, 1);
      host.defer(() => close(mr, "NdkCloseMr"), 1050, 2);
      await simulation.sleep(2000);
    },
  ],
];

test.for(MISTAKES)("%s: %s", async ([rule, words, mistake, adapter]) => {
  expect(await findingsOf(mistake, adapter)).toMatchObject([
    { rule, blames: "consumer", message: expect.stringContaining(words) },
  ]);
});

test("an adapter is not closed from a callback", async () => {
  const findings = await findingsOf(async ({ host }) => {
    const { ndk: adapter } = await Adapter.open(host);
    const closeBoth = (_, __, pd) => [close(pd, "NdkClosePd"), host.closeAdapter(adapter)];
    on(adapter, "NdkCreatePd", closeBoth, null, {});
  });
  expect(findings.map(({ rule }) => rule)).toEqual(["irql-too-high", "adapter-closed-in-callback"]);
});

/** Each ends a peer's access to a fast registration, or the requests that use a mapping. */
test.for([
  ["its own invalidation", ({ qp, cq }, region) => Promise.all([qp.invalidate(region), cq.next()])],
  [
    "the peer's invalidation",
    ({ qp, cq, peer }, _, { token }) => {
      qp.receive([]);
      peer.qp.send([], { invalidateToken: token });
      return cq.next();
    },
  ],
  [
    "a message that the plain poll took",
    async ({ qp, cq, peer, simulation }, _, { token }) => {
      qp.receive([]);
      peer.qp.send([], { invalidateToken: token });
      await simulation.sleep(10_000);
      on(cq, "NdkGetCqResults", [], 1);
    },
  ],
  ["the region's close", (_, region) => region.close()],
  [
    "a disconnect",
    ({ qp, connection }, _, __, mapping) =>
      Promise.all([qp.receive(mapping), connection.disconnect()]),
  ],
  [
    "the queue pair's close",
    ({ qp }, _, __, mapping) => Promise.all([qp.receive(mapping), qp.close()]),
  ],
])("a mapping may be released after %s", async ([, finish]) => {
  const body = async (kit) => {
    const [region, mapping] = [await kit.pd.createFastRegion(), await kit.pd.map(bytes(8))];
    const { remote } = kit.qp.fastRegister(region, mapping, { remoteWrite: true });
    await kit.cq.next();
    await finish(kit, region, remote, mapping);
    await mapping.close();
  };
  expect(await findingsOf(body)).toEqual([]);
});

test("a silent read may fill the buffer of a fenced send", async () => {
  const body = async ({ qp, cq, buffer, peer }) => {
    const source = await peer.pd.register(bytes(8).fill(1), { remoteRead: true });
    peer.qp.receive(peer.buffer);
    qp.read(buffer, source.remote, { silent: true });
    qp.send(buffer, { fence: true });
    await cq.next();
    expect(peer.buffer.bytes).toEqual(source.bytes);
  };
  expect(await findingsOf(body)).toEqual([]);
});

test.for([
  ["disconnect", ({ connection }) => connection.disconnect()],
  ["queue pair's close", ({ qp }) => qp.close()],
])("a send's buffer may change after the %s, and not before", async ([, stop]) => {
  const rulesBroken = async (isEarly) => {
    const findings = await findingsOf(async (kit) => {
      kit.peer.qp.receive(kit.peer.buffer);
      kit.qp.send(kit.buffer);
      if (isEarly) kit.buffer.bytes.fill(1);
      await stop(kit);
      kit.buffer.bytes.fill(2);
      await kit.cq.next();
    });
    return findings.map(({ rule }) => rule);
  };
  expect([await rulesBroken(false), await rulesBroken(true)]).toEqual([[], ["send-buffer-reused"]]);
});

test("a mapping may be released through a copy of its structure", async () => {
  expect(
    await findingsOf((kit) => withLam(kit, ({ lam, release }) => release({ ...lam }))),
  ).toEqual([]);
});

const addQps = async ({ pd, cq }, count, options) => {
  for (let made = 0; made < count; made++)
    await pd.createQp({ cq, receiveDepth: 16, initiatorDepth: 16, ...options });
};

// The CQ starts with a depth of 64, and with one queue pair of 8 + 8.
test.for([
  ["four more queue pairs", 144, 64, (kit) => addQps(kit, 4)],
  [
    "a resize that is not enough",
    144,
    100,
    async (kit) => [await addQps(kit, 4), await kit.cq.resize(100)],
  ],
  [
    "a resize that is enough, but comes after the posts",
    81,
    64,
    async ({ pd, cq }) => {
      (await pd.createQp({ cq, receiveDepth: 65, initiatorDepth: 0 })).receive([]);
      await cq.resize(81);
    },
  ],
  [
    "a resize that comes after a stocked shared queue was connected",
    116,
    64,
    async (kit) => {
      const { pd, cq, peer } = kit;
      const srq = await pd.createSrq({ depth: 100 });
      srq.receive([]);
      const qp = await pd.createQp({ cq, srq, initiatorDepth: 0 });
      await join({ ...kit, qp }, { ...peer, qp: await peer.pd.createQp({ cq: peer.cq }) });
      await cq.resize(116);
    },
  ],
  ["a resize downwards", 16, 15, ({ cq }) => cq.resize(15)],
  [
    "a larger shared receive queue",
    16 + 2 * 16 + 500,
    64,
    async (kit) => {
      const srq = await kit.pd.createSrq({ depth: 4 });
      await addQps(kit, 2, { srq });
      await srq.modify({ depth: 500 });
    },
  ],
])("after %s, cq-too-shallow asks for %i and not %i", async ([, demand, depth, body]) => {
  expect(await findingsOf(body)).toMatchObject([
    {
      rule: "cq-too-shallow",
      message: `The CQ's queues can complete ${demand} requests, but its depth is ${depth}.`,
    },
  ]);
});

test("a CQ that grows before its new queues are used is deep enough", async () => {
  const body = async ({ pd, cq, qp }) => {
    const srq = await pd.createSrq({ depth: 100 });
    await pd.createQp({ cq, srq, initiatorDepth: 4 });
    qp.receive([]);
    await cq.resize(16 + 100 + 4);
    srq.receive([]);
    await srq.modify({ depth: 200 });
    await cq.resize(16 + 200 + 4);
    srq.receive([]);
  };
  expect(await findingsOf(body)).toEqual([]);
});

test("queues that have left a CQ no longer count against it", async () => {
  const body = async ({ pd, cq }) => {
    for (const _ of [1, 2, 3])
      await (await pd.createQp({ cq, srq: await pd.createSrq({ depth: 32 }) })).close();
  };
  expect(await findingsOf(body)).toEqual([]);
});

test("a host's second adapter is watched too", async () => {
  const findings = await findingsOf(({ host }) => Adapter.open(host.addAdapter()));
  expect(findings).toMatchObject([{ rule: "object-never-closed", object: "host1/2 adapter 1" }]);
});
