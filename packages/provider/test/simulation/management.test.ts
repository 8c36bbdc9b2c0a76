import { Adapter } from "@ndkpi/consumer";
import { Simulation } from "@ndkpi/provider";
import * as ndk from "@ndkpi/types";
import { expect, test } from "vitest";
import { withPair } from "../support/pair-rig.ts";

const countersOf = ({ host }) => host.queryOid(ndk.OID_NDK_STATISTICS).CounterSet;
const v4 = (Address, Port) => ({ Family: ndk.AF_INET, Address, Port });
const KERNEL = { UserModeOwner: false, OwnerPid: 0 };

test("the counters follow connections, their failures and dead CQs", () =>
  withPair(async ({ simulation, client, server, listener, dial, connect }) => {
    listener.pause();
    await dial().catch(() => {});
    listener.resume();
    await connect();
    const common = { ConnectFailure: 1, ConnectionError: 0, ActiveConnection: 1, CQError: 0 };
    expect([client, server].map(countersOf)).toMatchObject([
      { ...common, Connect: 1, Accept: 0 },
      { ...common, Connect: 0, Accept: 1 },
    ]);
    server.host.breakCq(server.cq);
    await simulation.sleep(1000);
    expect([client, server].map(countersOf)).toMatchObject([
      { ConnectionError: 1, ActiveConnection: 0, CQError: 0 },
      { ConnectionError: 1, ActiveConnection: 0, CQError: 1 },
    ]);
  }));

test("10,000 bytes are three frames with 62 bytes of headers each, and one frame comes back", () =>
  withPair(async ({ client, server, connect }) => {
    await connect();
    const before = [client, server].map(countersOf);
    server.qp.receive(await server.pd.register(new Uint8Array(10_000)));
    client.qp.send(await client.pd.register(new Uint8Array(10_000)));
    await client.cq.next();
    const gains = [client, server].map((side, index) =>
      ["RDMAOutFrames", "RDMAOutOctets", "RDMAInFrames", "RDMAInOctets"].map(
        (name) => countersOf(side)[name] - before[index][name],
      ),
    );
    expect(gains).toEqual([
      [3, 10_186, 1, 62],
      [1, 62, 3, 10_186],
    ]);
  }));

test("connections and endpoints are listed for as long as they last", () =>
  withPair(async ({ client, server, connect, listener }) => {
    const shared = await server.adapter.createSharedEndpoint({ port: 7 });
    const [outgoing] = await connect();
    const [from, to] = [
      v4("10.0.0.1", outgoing.endpoint.port),
      v4("10.0.0.2", listener.endpoint.port),
    ];
    expect(client.host.queryOid(ndk.OID_NDK_CONNECTIONS)).toEqual({
      Count: 1,
      NDConnectionsMappedtoTCPConnections: false,
      Connections: [{ Local: from, Remote: to, ...KERNEL }],
    });
    expect(server.host.queryOid(ndk.OID_NDK_LOCAL_ENDPOINTS).LocalEndpoints).toEqual([
      { Local: to, Listener: true, ...KERNEL },
      { Local: v4("10.0.0.2", 7), Listener: false, ...KERNEL },
    ]);
    await Promise.all([outgoing.disconnect(), shared.close()]);
    expect(client.host.queryOid(ndk.OID_NDK_CONNECTIONS).Count).toBe(0);
    expect(server.host.queryOid(ndk.OID_NDK_LOCAL_ENDPOINTS).Count).toBe(1);
  }));

test("disabling NDK closes a consumer's adapter, fails its waits, and refuses another until it is enabled", () =>
  withPair(async ({ client, server, connect, listener }) => {
    const [outgoing] = await connect();
    const NOT_READY = { status: ndk.NDIS_STATUS_ADAPTER_NOT_READY };
    const waits = [server.cq.next(), server.cq.batches().next(), listener.requests().next()];
    expect(server.host.setOid(ndk.OID_NDK_SET_STATE, false)).toBe(ndk.STATUS_SUCCESS);
    expect(server.adapter.closing).toBe(false);
    await Promise.all(waits.map((wait) => expect(wait).rejects.toMatchObject(NOT_READY)));
    await expect(server.adapter.createPd()).rejects.toThrow("NDK was disabled");
    await outgoing.disconnected;
    await expect(Adapter.open(server.host)).rejects.toMatchObject(NOT_READY);
    server.host.setOid(ndk.OID_NDK_SET_STATE, true);
    await (await Adapter.open(server.host)).close();
    expect(client.adapter.closing).toBe(false);
  }));

// A throw in `[listener.accept(…), connect(…, listener.endpoint)]` would leave a rejection unhandled.
test("endpoints can still be read after disabling NDK has closed their owners", async () => {
  const simulation = new Simulation();
  const host = simulation.addHost();
  await simulation.run(async () => {
    const adapter = await Adapter.open(host);
    const owners = [
      await adapter.listen({ port: 445 }),
      await adapter.createSharedEndpoint({ port: 446 }),
    ];
    host.setOid(ndk.OID_NDK_SET_STATE, false);
    await simulation.sleep(1_000_000);
    expect(owners.map(({ closing, endpoint }) => [closing, endpoint.port])).toEqual([
      [true, 445],
      [true, 446],
    ]);
  });
});

test("a hang names the adapter that keeps NDK from being disabled", async () => {
  const simulation = new Simulation();
  const host = simulation.addHost();
  host.openAdapter({});
  host.setOid(ndk.OID_NDK_SET_STATE, false);
  await expect(simulation.run(() => new Promise(() => {}))).rejects.toThrow(
    "NetEventNDKDisable waits for adapter 1",
  );
});

test("an OID of the wrong kind is refused", () => {
  const host = new Simulation().addHost();
  expect(() => host.queryOid(ndk.OID_NDK_SET_STATE)).toThrow("queryOid takes OID_NDK_STATISTICS");
  expect(() => host.setOid(ndk.OID_NDK_STATISTICS, true)).toThrow("setOid takes OID_NDK_SET_STATE");
});

test("two adapters of a host share its CPUs and memory, but not their addresses, limits or links", async () => {
  const simulation = new Simulation();
  const first = simulation.addHost({ adapter: "mlx5", cpuCount: 2 });
  const second = first.addAdapter({ adapter: "iwarp" });
  expect([second.name, second.cpuCount, ...second.addresses]).toEqual([
    "host1/2",
    2,
    "10.1.0.1",
    "fd00:1::1",
  ]);
  expect(simulation.addHost().name).toBe("host2");
  const memory = new Uint8Array(8);
  expect(second.allocateMdl(memory.subarray(4)).VirtualAddress).toBe(
    first.allocateMdl(memory).VirtualAddress + 4n,
  );
  first.defer(() => {}, 700, 1);
  await simulation.runCallbacks();
  expect(second.cpuUsage(1).busyNs).toBe(700);

  await simulation.run(async () => {
    const adapters = [await Adapter.open(first), await Adapter.open(second)];
    expect(adapters.map(({ info }) => info.RdmaTechnology)).toEqual([ndk.NdkRoCEv2, ndk.NdkiWarp]);
    const qpOn = async (adapter) =>
      (await adapter.createPd()).createQp({ cq: await adapter.createCq({ depth: 32 }) });
    const listener = await adapters[1].listen();
    const dial = async () =>
      adapters[0].connect(await qpOn(adapters[0]), { to: listener.endpoint });
    await Promise.all([dial(), listener.accept(await qpOn(adapters[1]))]);
    expect([first, second].map((host) => host.queryOid(ndk.OID_NDK_CONNECTIONS).Count)).toEqual([
      1, 2,
    ]);
    second.cutLink();
    await expect(dial()).rejects.toMatchObject({ status: ndk.STATUS_HOST_UNREACHABLE });
  });
});

test("an adapter takes the addresses that it is given, and later ones avoid them", () => {
  const simulation = new Simulation();
  const first = simulation.addHost({ addresses: ["10.0.0.2", "FD00:0::9"] });
  expect(first.addresses).toEqual(["10.0.0.2", "fd00::9"]);
  expect(simulation.addHost().addresses).toEqual(["10.0.0.3", "fd00::3"]);
  expect(() => first.addAdapter({ addresses: ["10.0.0.3"] })).toThrow(/both have the address/);
  expect(() => simulation.addHost({ addresses: ["host"] })).toThrow(/expected an IP address/);
});
