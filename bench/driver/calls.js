// The TypeScript side of bench/driver.js: the objects and the loops of calls.c.
import {
  AF_INET,
  NDK_CQ_NOTIFY_ANY,
  NDK_MR_FLAG_ALLOW_LOCAL_WRITE,
  SIZEOF_SOCKADDR_IN,
  STATUS_PENDING,
} from "@ndkpi/types";

const BATCH = 8;

/** Makes a call that may pend, and gives what it made. */
function ask(object, entry, ...args) {
  const made = {};
  return new Promise((resolve) => {
    const completion = (_context, _status, child) => resolve(child);
    if (
      object.Dispatch[entry](
        object,
        ...args,
        completion,
        null,
        ...(entry.startsWith("NdkCreate") ? [made] : []),
      ) !== STATUS_PENDING
    )
      resolve(made.value);
  });
}

async function openSide(host) {
  const [opened, side] = [{}, { host, wake() {}, isNotified: false }];
  host.openAdapter(opened);
  const adapter = opened.value;
  const notify = () => {
    side.isNotified = true;
    side.wake();
  };
  const pd = await ask(adapter, "NdkCreatePd");
  const cq = await ask(adapter, "NdkCreateCq", 64, notify, null, null);
  const qp = await ask(pd, "NdkCreateQp", cq, cq, null, 16, 16, 4, 4, 32);
  const [mr, mdl] = [await ask(pd, "NdkCreateMr", false), host.allocateMdl(new Uint8Array(64))];
  await ask(mr, "NdkRegisterMr", mdl, 64, NDK_MR_FLAG_ALLOW_LOCAL_WRITE);
  const sgl = [
    {
      VirtualAddress: mdl.VirtualAddress,
      Length: 64,
      MemoryRegionToken: mr.Dispatch.NdkGetLocalTokenFromMr(mr),
    },
  ];
  const results = Array.from({ length: BATCH }, () => ({}));
  return Object.assign(side, { adapter, pd, cq, qp, mr, sgl, results });
}

export async function connect(host) {
  const [a, b] = [await openSide(host), await openSide(host.addAdapter())];
  const at = (side, Port) => [
    { Family: AF_INET, Address: side.host.addresses[0], Port },
    SIZEOF_SOCKADDR_IN,
  ];
  let onRequest;
  const requested = new Promise((resolve) => {
    onRequest = (_context, connector) => resolve(connector);
  });
  const listener = await ask(b.adapter, "NdkCreateListener", onRequest, null);
  await ask(listener, "NdkListen", ...at(b, 7));
  const outgoing = await ask(a.adapter, "NdkCreateConnector");
  const connecting = ask(outgoing, "NdkConnect", a.qp, ...at(a, 0), ...at(b, 7), 1, 1, null, 0);
  const incoming = await requested;
  const accepting = ask(incoming, "NdkAccept", b.qp, 1, 1, null, 0, null, null);
  await connecting;
  await ask(outgoing, "NdkCompleteConnect", null, null);
  await accepting;

  const objects = [
    outgoing,
    incoming,
    listener,
    ...[a, b].flatMap(({ qp, mr, cq, pd }) => [qp, mr, cq, pd]),
  ];
  async function part() {
    for (const object of objects) await ask(object, Object.keys(object.Dispatch)[0]);
    for (const side of [a, b]) await side.host.closeAdapter(side.adapter);
  }
  return { a, b, part };
}

/** Each loop returns how many calls it made. */
export async function transfers({ a, b }, rounds) {
  let calls = 0;
  for (let round = 0; round < rounds; round++) {
    for (let i = 0; i < BATCH; i++) b.qp.Dispatch.NdkReceive(b.qp, null, b.sgl, 1);
    for (let i = 0; i < BATCH; i++) a.qp.Dispatch.NdkSend(a.qp, null, a.sgl, 1, 0);
    calls += 2 * BATCH + (await drain(b)) + (await drain(a));
  }
  return calls;
}

async function drain(side) {
  const { cq, results } = side;
  for (let [left, calls] = [BATCH, 1]; ; calls += 2) {
    left -= cq.Dispatch.NdkGetCqResults(cq, results, BATCH);
    if (left === 0) return calls;
    cq.Dispatch.NdkArmCq(cq, NDK_CQ_NOTIFY_ANY);
    if (!side.isNotified)
      await new Promise((resolve) => {
        side.wake = resolve;
      });
    side.isNotified = false;
  }
}

export function tokens({ a: { mr } }, rounds) {
  for (let round = 0; round < rounds; round++) mr.Dispatch.NdkGetLocalTokenFromMr(mr);
  return rounds;
}
