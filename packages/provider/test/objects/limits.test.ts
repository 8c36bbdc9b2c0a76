import { Simulation } from "@ndkpi/provider";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import * as ndk from "@ndkpi/types";
import { expect, test } from "vitest";
import { End } from "../../../testing/src/conformance/harness/end.ts";
import { Listening } from "../../../testing/src/conformance/harness/listening.ts";
import {
  createMr,
  createMw,
  Mapping,
  Region,
} from "../../../testing/src/conformance/harness/memory.ts";
import { connected, strangers } from "../../../testing/src/conformance/harness/scene.ts";
import { seeds } from "../support/chaotic-cq.ts";
import { inScene } from "../support/link-sightings.ts";

function infoOf(host) {
  const [adapter, info] = [{}, {}];
  host.openAdapter(adapter);
  adapter.value.Dispatch.NdkQueryAdapterInfo(adapter.value, info, {
    value: ndk.SIZEOF_NDK_ADAPTER_INFO,
  });
  return info.value;
}
const infoFor = (fields) =>
  infoOf(new Simulation().addHost({ adapter: { name: "test", ...fields } }));

test("a profile states every number of NDK_ADAPTER_INFO, under Microsoft's own name too", () => {
  const { Version, AdapterFlags, RdmaTechnology, ...numbers } = infoFor({});
  const stated = Object.fromEntries(Object.keys(numbers).map((name, index) => [name, 20 + index]));
  expect(infoFor({ ...stated, RdmaTechnology: "InfiniBand" })).toEqual({
    ...stated,
    Version,
    AdapterFlags,
    RdmaTechnology: ndk.NdkInfiniBand,
  });
});

test.for([
  ["supportsInOrderDma", 0x1],
  ["requiresReadSink", 0x2],
  ["supportsModeration", 0x4],
  ["supportsMultiEngine", 0x8],
  ["supportsReadLocalInvalidate", 0x10],
  ["supportsCqResize", 0x100],
  ["supportsLoopback", 0x10000],
])("%s decides flag %i alone", ([field, flag]) => {
  const [on, off] = [true, false].map((value) => infoFor({ [field]: value }).AdapterFlags);
  expect([on ^ off, (on & flag) !== 0]).toEqual([flag, field !== "requiresReadSink"]);
});

const many = (count, region) => Array.from({ length: count }, () => region.sge(0, 1));
const statusOf = async (side, start) => (await side.tryCreate(start)).status;
async function createQp({ a }, position, size) {
  const [
    pd,
    {
      receives: { cq },
    },
  ] = [await a.pd(), await End.create(a, { depth: 1 })];
  return statusOf(a, (...done) =>
    pd.Dispatch.NdkCreateQp(pd, cq, cq, null, ...[1, 1, 1, 1, 0].with(position, size), ...done),
  );
}
async function transfer({ a, b }, post) {
  const { client, server } = await connected(a, b);
  return post(client, await Region.create(a, 100), await Region.create(b, 100), server);
}

/** For each limit, how it ends to ask for `size`. */
const ASKS = [
  ["maxReceiveQueueDepth", (scene, size) => createQp(scene, 0, size)],
  ["maxInitiatorQueueDepth", (scene, size) => createQp(scene, 1, size)],
  ["maxReceiveRequestSge", (scene, size) => createQp(scene, 2, size)],
  ["maxInitiatorRequestSge", (scene, size) => createQp(scene, 3, size)],
  ["maxInlineDataSize", (scene, size) => createQp(scene, 4, size)],
  [
    "maxReadRequestSge",
    (scene, size) =>
      transfer(scene, (end, local, remote) =>
        end.outcome(end.read(many(size, local), remote.remote())),
      ),
  ],
  [
    "maxTransferLength",
    (scene, size) =>
      transfer(scene, (end, local, remote) =>
        end.outcome(end.write([local.sge(0, size)], remote.remote())),
      ),
  ],
  [
    "maxTransferLength",
    (scene, size) =>
      transfer(scene, (end, local) => end.receive([local.sge(0, size - 1), local.sge(0, 1)])),
  ],
  [
    "maxWindowSize",
    (scene, size) =>
      transfer(scene, async (end, local) =>
        end.outcome(end.bind(await createMw(scene.a), local, 0, size, 0)),
      ),
  ],
  [
    "maxSrqDepth",
    async ({ a }, size) => {
      const pd = await a.pd();
      return statusOf(a, (...done) =>
        pd.Dispatch.NdkCreateSrq(pd, size, 1, 0, null, null, null, ...done),
      );
    },
  ],
  [
    "maxRegistrationSize",
    async ({ a }, size) => {
      const mr = await createMr(a, false);
      return a.request((...done) =>
        mr.Dispatch.NdkRegisterMr(mr, a.pin(new Uint8Array(size)), size, 0, ...done),
      );
    },
  ],
  [
    "frmrPageCount",
    async ({ a }, size) => {
      const mr = await createMr(a, true);
      return a.request((...done) =>
        mr.Dispatch.NdkInitializeFastRegisterMr(mr, size, false, ...done),
      );
    },
  ],
  [
    "maxCallerData",
    async ({ a, b }, size) => {
      const { client, server, listening } = await strangers(a, b);
      listening.nextRequest().then(
        (connector) => server.handshake.accept(connector),
        () => {},
      );
      return client.handshake.connect(listening.address, { data: new Uint8Array(size) });
    },
  ],
  [
    "maxCalleeData",
    async ({ a, b }, size) => {
      const { client, listening } = await strangers(a, b);
      client.handshake.connect(listening.address);
      const connector = await listening.nextRequest();
      return connector.Dispatch.NdkReject(connector, new Uint8Array(size), size);
    },
  ],
];

test.for(ASKS)("%s can be reached, and not passed", async ([field, ask]) => {
  const succeeds = async (size) =>
    (await inScene({}, (scene) => ask(scene, size), { name: "test", [field]: 20 })) ===
    ndk.STATUS_SUCCESS;
  expect([await succeeds(20), await succeeds(21)]).toEqual([true, false]);
});

/** For each flag, whether the thing that it promises works. */
const USES = {
  supportsCqResize: async ({ a }) => {
    const { cq } = (await End.create(a)).receives;
    return (
      (await a.request((...done) => cq.Dispatch.NdkResizeCq(cq, 99, ...done))) ===
      ndk.STATUS_SUCCESS
    );
  },
  supportsLoopback: async ({ a }) => {
    const listening = await Listening.start(a);
    listening.pause(true);
    return (
      (await (await End.create(a)).handshake.connect(listening.address)) ===
      ndk.STATUS_CONNECTION_REFUSED
    );
  },
  supportsReadLocalInvalidate: ({ a, b }) =>
    transfer({ a, b }, async (end, _, remote) => {
      const mapping = await Mapping.create(a);
      await end.outcome(end.fastRegister(mapping, ndk.NDK_OP_FLAG_ALLOW_LOCAL_WRITE));
      expect(
        await end.outcome(
          end.read([mapping.sge()], remote.remote(), ndk.NDK_OP_FLAG_RDMA_READ_LOCAL_INVALIDATE),
        ),
      ).toBe(0);
      return (await end.outcome(end.invalidate(mapping.mr))) !== ndk.STATUS_SUCCESS;
    }),
  requiresReadSink: ({ a, b }) =>
    transfer({ a, b }, async (end, _, remote) => {
      const [{ lam, firstOffset }, pd, token] = [await Mapping.create(a), await a.pd(), {}];
      pd.Dispatch.NdkGetPrivilegedMemoryRegionToken(pd, token);
      const sge = {
        LogicalAddress: lam.AdapterPageArray[0] + BigInt(firstOffset.value),
        Length: 8,
        MemoryRegionToken: token.value,
      };
      return (await end.outcome(end.read([sge], remote.remote()))) !== ndk.STATUS_SUCCESS;
    }),
};

test.for(Object.keys(USES))(
  "%s is true of the adapter exactly when its profile says so",
  async (field) => {
    for (const value of [true, false])
      expect(await inScene({}, USES[field], { name: "test", [field]: value })).toBe(value);
  },
);

test("varyLimits keeps each limit between its profile's and the least capable adapter's, and tries both", () => {
  const least = infoOf(new Simulation().addHost({ adapter: "minimal" }));
  const limits = Object.keys(least).filter((name) => /^(Max|FRMR)/.test(name));
  for (const { name: adapter } of BUILT_IN_PROFILES) {
    const stated = infoOf(new Simulation().addHost({ adapter }));
    const varied = seeds(60).map((seed) =>
      infoOf(new Simulation({ seed, varyLimits: true }).addHost({ adapter })),
    );
    for (const limit of limits) {
      const values = varied.map((info) => info[limit]);
      expect([Math.min(...values), Math.max(...values)], `${adapter} ${limit}`).toEqual([
        least[limit],
        stated[limit],
      ]);
    }
    const flags = varied.map(({ AdapterFlags }) => AdapterFlags);
    expect([flags.reduce((a, b) => a & b), flags.reduce((a, b) => a | b)]).toEqual([
      0,
      stated.AdapterFlags,
    ]);
  }
});
