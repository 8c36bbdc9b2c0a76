import { Adapter, NdkError } from "@ndkpi/consumer";
import {
  NdkOperationTypeReceiveAndInvalidate,
  STATUS_CANCELLED,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { expect } from "vitest";
import { testUnderSeeds } from "../support/seeds-rig.ts";

// In each round the server opens a window and sends its token. The client writes a block through
// it, reads the block back, and answers with a send that revokes the window.

const ROUNDS = 4;
const BLOCK_BYTES = 5000;
const SRQ_DEPTH = 4;
const COUNTING = Uint8Array.from({ length: BLOCK_BYTES + 256 }, (_, index) => 1 + (index % 251));

const blockOf = (client, round) => COUNTING.subarray(16 * client + round).subarray(0, BLOCK_BYTES);
const expectBytes = (actual, expected) => expect(Buffer.compare(actual, expected)).toBe(0);
const encodeGrant = ({ address, token }) =>
  new Uint8Array(BigUint64Array.of(address, BigInt(token)).buffer);

function decodeGrant(bytes) {
  const [address, token] = new BigUint64Array(bytes.slice().buffer);
  return { address, token: Number(token) };
}

function restlessPolicy() {
  const choices = [{ intervalUs: 5, count: 2 }, "off", { intervalUs: 30 }];
  let runs = 0;
  return { initial: choices[0], onHandlerRun: () => choices[++runs % choices.length] };
}

/** Runs until its adapter is closed, and notes in `served` each block that it has checked. */
async function serve(adapter, listener, served) {
  const cq = await adapter.createCq({ depth: 32, cpu: 2 });
  if (adapter.supportsModeration) cq.adapt(restlessPolicy());
  const pd = await adapter.createPd();
  const srq =
    adapter.info.MaxSrqDepth >= SRQ_DEPTH ? await pd.createSrq({ depth: 2, cpu: 3 }) : undefined;
  await srq?.modify({ depth: SRQ_DEPTH });

  async function postInboxes(queue) {
    const inboxes = await pd.register(new Uint8Array(SRQ_DEPTH));
    for (let index = 0; index < SRQ_DEPTH; index++)
      queue.receive(inboxes.slice(index, 1), { context: inboxes.slice(index, 1) });
  }
  if (srq) await postInboxes(srq);

  function grant(lane) {
    const { qp, window, region } = lane;
    const access = { remoteRead: true, remoteWrite: true };
    lane.remote = qp.bind(window, region, { ...access, offset: 8, silent: true, defer: true });
    qp.send(encodeGrant(lane.remote), { solicited: true });
  }

  function handle({ Status, Type, RequestContext: inbox, QPContext: lane, ...result }) {
    if (Status === STATUS_CANCELLED && served[lane.client].length === ROUNDS) return;
    if (Status !== STATUS_SUCCESS) throw new NdkError(Status, "A request of the server failed");
    if (Type !== NdkOperationTypeReceiveAndInvalidate) return;
    const [round] = inbox.bytes;
    expect(result.TypeSpecificCompletionOutput).toBe(lane.remote.token);
    expectBytes(lane.region.bytes.subarray(8), blockOf(lane.client, round));
    served[lane.client].push(round);
    (srq ?? lane.qp).receive(inbox, { context: inbox });
    if (round + 1 < ROUNDS) grant(lane);
    else lane.qp.send([], { solicited: true });
  }

  async function acceptAll() {
    for await (const request of listener.requests()) {
      const lane = { client: request.peer.privateData[0] };
      lane.region = await pd.register(new Uint8Array(8 + BLOCK_BYTES));
      lane.window = await pd.createWindow();
      lane.qp = await pd.createQp({
        cq,
        srq,
        receiveDepth: SRQ_DEPTH,
        initiatorDepth: 4,
        context: lane,
      });
      if (!srq) await postInboxes(lane.qp);
      await request.accept(lane.qp);
      grant(lane);
      if (adapter.supportsCqResize) await cq.resize(cq.depth + 8);
    }
  }

  const onBatch = (results, count) => results.slice(0, count).forEach(handle);
  await Promise.all([acceptAll(), cq.consume(onBatch, { pollBatch: 2 })]);
}

async function nextByHand(cq) {
  for (;;) {
    const [completion] = cq.poll(1);
    if (completion?.ok) return completion;
    if (completion) throw new NdkError(completion.status, "A receive failed");
    await cq.arm("solicited");
  }
}

async function contextsOf(cq, count) {
  const contexts = [];
  for await (const batch of cq.batches({ pollBatch: 3 })) {
    for (const { ok, status, context } of batch) {
      if (!ok) throw new NdkError(status, "A request of a client failed");
      contexts.push(context);
    }
    if (contexts.length >= count) break;
  }
  return contexts;
}

async function visit(adapter, to, client) {
  const cq = await adapter.createCq({ depth: 2, cpu: 1 });
  const initiatorCq = await adapter.createCq({ depth: 8 });
  const pd = await adapter.createPd();
  const qp = await pd.createQp({ cq, initiatorCq, receiveDepth: 2, initiatorDepth: 8 });
  const inbox = await pd.register(new Uint8Array(16));
  const outbox = await pd.register(new Uint8Array(BLOCK_BYTES));
  const [fast, mapping] = [await pd.createFastRegion(), await pd.map(new Uint8Array(BLOCK_BYTES))];
  const from = client === 0 ? {} : await adapter.createSharedEndpoint();
  const nextMessage = () => (client === 0 ? cq.next() : nextByHand(cq));
  qp.receive(inbox);
  const connection = await adapter.connect(qp, { to, from, privateData: Uint8Array.of(client) });

  for (let round = 0; round < ROUNDS; round++) {
    await nextMessage();
    const remote = decodeGrant(inbox.bytes);
    qp.receive(inbox);
    if (adapter.supportsModeration) initiatorCq.moderate({ intervalUs: 7 * round, count: 3 });
    outbox.bytes.set(blockOf(client, round));
    const sink = qp.fastRegister(fast, mapping, { silent: true, defer: true });
    const parts =
      adapter.info.MaxInitiatorRequestSge > 1 ? [outbox.slice(0, 100), outbox.slice(100)] : outbox;
    qp.write(parts, remote, { context: "write", defer: true });
    qp.read(sink, remote, { context: "read" });
    qp.invalidate(fast, { context: "invalidate", fence: true, defer: true });
    qp.send(Uint8Array.of(round), { context: "send", invalidateToken: remote.token });
    const [contexts] = await Promise.all([
      contextsOf(initiatorCq, 4),
      adapter.supportsCqResize && initiatorCq.resize(9 + round),
    ]);
    expect(contexts).toEqual(["write", "read", "invalidate", "send"]);
    expectBytes(mapping.bytes, blockOf(client, round));
  }
  expect((await nextMessage()).byteLength).toBe(0);
  await connection.disconnect();
}

testUnderSeeds("the consumer API", async ({ addHost }) => {
  await using server = await Adapter.open(addHost());
  await using first = await Adapter.open(addHost());
  await using second = await Adapter.open(addHost());
  const listener = await server.listen();
  const served = [[], []];
  const visits = [first, second].map((adapter, client) =>
    visit(adapter, listener.endpoint, client),
  );
  await Promise.race([Promise.all(visits), serve(server, listener, served)]);
  expect(served).toEqual([
    [0, 1, 2, 3],
    [0, 1, 2, 3],
  ]);
});
