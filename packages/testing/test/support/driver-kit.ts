import { Adapter } from "@ndkpi/consumer";
import { NDK_CQ_NOTIFY_ANY, STATUS_PENDING } from "@ndkpi/types";

export function openAdapter(host) {
  const out = {};
  host.openAdapter(out);
  return out.value;
}

/** A CQ at the interface level, where nothing guards against mistakes. */
export async function bareCq(host, depth = 64) {
  const adapter = openAdapter(host);
  const kit = {
    adapter,
    onNotify: () => {},
    arm: (type = NDK_CQ_NOTIFY_ANY) => kit.cq.Dispatch.NdkArmCq(kit.cq, type),
    poll: (limit = 16) => kit.cq.Dispatch.NdkGetCqResults(kit.cq, [], limit),
    moderate: (intervalUs, count) =>
      kit.cq.Dispatch.NdkControlCqInterruptModeration(kit.cq, intervalUs, count),
    drain() {
      let total = 0;
      for (let count = kit.poll(); count > 0; count = kit.poll()) total += count;
      return total;
    },
    notified: () =>
      new Promise((resolve) => {
        kit.onNotify = resolve;
      }),
    async [Symbol.asyncDispose]() {
      // A callback may still come until the close has completed.
      kit.onNotify = () => {};
      await close(kit.cq, "NdkCloseCq");
      await host.closeAdapter(adapter);
    },
  };
  kit.cq = await new Promise((resolve) => {
    const out = {};
    const status = adapter.Dispatch.NdkCreateCq(
      adapter,
      depth,
      () => kit.onNotify(),
      null,
      null,
      (_, __, cq) => resolve(cq),
      null,
      out,
    );
    if (status !== STATUS_PENDING) resolve(out.value);
  });
  return kit;
}

export function close(object, entry) {
  return new Promise((resolve) => {
    if (object.Dispatch[entry](object, resolve, null) !== STATUS_PENDING) resolve();
  });
}

/** Two connected queue pairs, made through the consumer API. */
export async function connectedPair(senderHost, receiverHost) {
  const [sender, receiver] = [await endOn(senderHost), await endOn(receiverHost)];
  await join(sender, receiver);
  return {
    sender,
    receiver,
    [Symbol.asyncDispose]: () => closeAll(sender, receiver),
  };
}

export async function join(client, server, options) {
  const listener = await server.adapter.listen();
  return Promise.all([
    client.adapter.connect(client.qp, { to: listener.endpoint, ...options }),
    listener.accept(server.qp),
  ]);
}

export const closeAll = (...ends) => Promise.all(ends.map(({ adapter }) => adapter.close()));

/** The status of an interface-level call, and the object if it creates one. */
export function call(start) {
  return new Promise((resolve) => {
    const out = {};
    const status = start((_, status, object) => resolve({ status, object }), null, out);
    if (status !== STATUS_PENDING) resolve({ status, object: out.value });
  });
}

/** Begins to map 64 bytes, at the interface level. */
export function buildLam({ host, ndk }) {
  const mdl = host.allocateMdl(new Uint8Array(64));
  const lam = { AdapterContext: null, AdapterPageCount: 0, AdapterPageArray: [] };
  const built = call((done) =>
    ndk.Dispatch.NdkBuildLAM(ndk, mdl, 64, done, null, lam, { value: 64 }, {}),
  );
  return { mdl, lam, built, release: (given = lam) => ndk.Dispatch.NdkReleaseLAM(ndk, given) };
}

export async function endOn(host) {
  const adapter = await Adapter.open(host);
  const [cq, pd] = [await adapter.createCq({ depth: 64 }), await adapter.createPd()];
  const qp = await pd.createQp({ cq, receiveDepth: 8, initiatorDepth: 8 });
  return { adapter, cq, pd, qp, buffer: await pd.register(new Uint8Array(8)) };
}
