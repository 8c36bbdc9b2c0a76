import {
  Adapter,
  type CompletionQueue,
  type Listener,
  type ProtectionDomain,
  type QueuePair,
  type Slice,
} from "@ndkpi/consumer";
import { OptionError } from "@ndkpi/rnic";
import { Random } from "@ndkpi/rnic/internal";
import { type NDK_RESULT_EX, STATUS_SUCCESS } from "@ndkpi/types";
import type { Counts } from "../measurement/result.ts";
import type { Handler, TestBed } from "../measurement/test-bed.ts";
import type { CheckedClosedLoop } from "../workloads/workload.ts";
import { IssueTimes } from "./issue-times.ts";

const SILENT = { silent: true };

/** One host's side of the loop. All its messages share two buffers, whose content nobody reads. */
interface Side {
  readonly pd: ProtectionDomain;
  readonly cq: CompletionQueue;
  /** Silent sends give no completions, so this stays empty. */
  readonly initiatorCq: CompletionQueue;
  readonly inbox: Slice;
  readonly outbox: Slice;
}

/** A connection's next step, as its queue pair's context, so that a completion leads straight to it. */
interface Lane {
  step: () => void;
  /** When the requests in flight on the connection were issued. */
  readonly issueTimes: IssueTimes;
}

/** A client keeps some requests in flight, and sends the next only once it has handled an answer. */
export async function closedLoop(bed: TestBed, workload: CheckedClosedLoop): Promise<Counts> {
  const { simulation, host, assumptions, statistics } = bed;
  checkLimits(workload, bed.adapter);
  // The server costs nothing, so that the service time is all that it adds.
  const serverHost = simulation.addHost({
    name: "server",
    adapter: host.profile,
    deliveryNs: 0,
    interruptCostNs: 0,
    completionCostNs: 0,
  });
  let unsent = workload.completions;
  // An overrun breaks the connections, and nothing can be posted after it.
  const alive = (): boolean => !statistics.overran;
  const mayRequest = (): boolean => alive() && unsent-- > 0;
  const nowNs = (): number => simulation.nowNs;

  const { server, serverCq, firstRequests } = await simulation.run(async () => {
    const server = await Adapter.open(serverHost);
    const serverCq = await server.createCq({ depth: workload.inFlight });
    const sides = [
      await openSide(bed.adapter, bed.cq, workload),
      await openSide(server, serverCq, workload),
    ] as const;
    const listener = await server.listen();
    const firstRequests: Lane[] = [];
    for (let index = 0; index < workload.connections; index++) {
      const depth = Math.ceil((workload.inFlight - index) / workload.connections);
      const lane = await connectLane(...sides, listener, depth, { mayRequest, alive, nowNs });
      for (let request = 0; request < depth; request++) firstRequests.push(lane);
    }
    return { server, serverCq, firstRequests };
  });

  const serviceNs = serviceTimes(workload, new Random(assumptions.seed));
  void serverCq.consume(
    forEachMessage(({ step, issueTimes }) => {
      const workNs = serviceNs();
      issueTimes.onReceived(serverHost.nowNs + workNs);
      serverHost.after(workNs, step);
    }),
  );
  const { completionCostNs } = assumptions;
  bed.consume(
    forEachMessage(({ step, issueTimes }, index) => {
      statistics.responseNs.add(host.nowNs + index * completionCostNs - issueTimes.takeAnswered());
      host.after((index + 1) * completionCostNs, step);
    }),
  );

  const originNs = simulation.nowNs;
  for (const lane of firstRequests) lane.step();
  await simulation.runCallbacks();
  const arrived = statistics.latencyNs.count + statistics.cq.held;
  const counts = statistics.counts(arrived, originNs, simulation.nowNs - originNs);
  await simulation.run(() => Promise.all([bed.adapter.close(), server.close()]));
  return counts;
}

function checkLimits({ inFlight, connections }: CheckedClosedLoop, { info }: Adapter): void {
  const limit = Math.min(
    info.MaxCqDepth,
    connections * Math.min(info.MaxReceiveQueueDepth, info.MaxInitiatorQueueDepth),
  );
  if (inFlight > limit)
    throw new OptionError(
      `This adapter's queues hold at most ${limit} requests in flight, not ${inFlight}.`,
    );
}

async function openSide(
  adapter: Adapter,
  cq: CompletionQueue,
  { messageBytes }: CheckedClosedLoop,
): Promise<Side> {
  const pd = await adapter.createPd();
  const buffer = async (): Promise<Slice> =>
    (await pd.register(new Uint8Array(messageBytes))).slice(0);
  return {
    pd,
    cq,
    initiatorCq: await adapter.createCq({ depth: cq.depth }),
    inbox: await buffer(),
    outbox: await buffer(),
  };
}

/** Receives are posted only as requests go out, so that closing leaves none to cancel. */
async function connectLane(
  client: Side,
  server: Side,
  listener: Listener,
  depth: number,
  { mayRequest, alive, nowNs }: Record<"mayRequest" | "alive", () => boolean> & { nowNs(): number },
): Promise<Lane> {
  const createQp = ({ pd, cq, initiatorCq }: Side, context: Lane): Promise<QueuePair> =>
    pd.createQp({ cq, initiatorCq, receiveDepth: depth, initiatorDepth: depth, context });
  const issueTimes = new IssueTimes(depth);
  const request: Lane = {
    issueTimes,
    step() {
      if (!mayRequest()) return;
      issueTimes.onIssued(nowNs());
      clientQp.receive(client.inbox);
      serverQp.receive(server.inbox);
      clientQp.send(client.outbox, SILENT);
    },
  };
  const answer: Lane = {
    issueTimes,
    step() {
      issueTimes.onAnswered();
      if (alive()) serverQp.send(server.outbox, SILENT);
    },
  };
  const clientQp = await createQp(client, request);
  const serverQp = await createQp(server, answer);
  await Promise.all([
    listener.accept(serverQp),
    client.pd.adapter.connect(clientQp, { to: listener.endpoint }),
  ]);
  return request;
}

function forEachMessage(handle: (lane: Lane, index: number) => void): Handler {
  return (results, count) => {
    for (let index = 0; index < count; index++) {
      const { Status, QPContext } = results[index] as NDK_RESULT_EX;
      if (Status === STATUS_SUCCESS) handle(QPContext as Lane, index);
    }
  };
}

function serviceTimes(
  { serviceNs, serviceDistribution }: CheckedClosedLoop,
  random: Random,
): () => number {
  return {
    fixed: () => serviceNs,
    exponential: () => Math.round(serviceNs * random.exponential()),
    uniform: () => Math.round(2 * serviceNs * random.fraction()),
  }[serviceDistribution];
}
