import type {
  Adapter,
  CompletionQueue,
  Listener,
  ProtectionDomain,
  QueuePair,
} from "@ndkpi/consumer";
import { OptionError } from "@ndkpi/rnic";
import { Random } from "@ndkpi/rnic/internal";
import type { NDK_SGE } from "@ndkpi/types";
import { isPlain } from "../machine/host.ts";
import type { End } from "../measurement/end.ts";
import type { Outturn } from "../measurement/figures.ts";
import type { TestBed } from "../measurement/test-bed.ts";
import type { CheckedClosedLoop } from "../workloads/workload.ts";
import { IssueTimes } from "./issue-times.ts";
import { openServer } from "./peer.ts";
import { runToEnd, standstill } from "./run-to-end.ts";
import { courierSenders, postingSenders, type Senders, type Terminal } from "./senders.ts";

/** One host's side of the loop. */
interface Side {
  readonly end: End;
  readonly pd: ProtectionDomain;
  /** Silent sends give no completions, so this stays empty. */
  readonly initiatorCq: CompletionQueue;
  readonly message: readonly NDK_SGE[];
}

/** A connection's next step, as its queue pair's context, so that a completion leads straight to it. */
interface Lane {
  step: () => void;
  /** When the requests in flight on the connection were issued. */
  readonly issueTimes: IssueTimes;
}

interface LaneOptions {
  readonly index: number;
  readonly depth: number;
  mayRequest(): boolean;
  alive(): boolean;
  sendersOf(client: Terminal, server: Terminal): Senders;
}

/** A client keeps some requests in flight, and sends the next only once it is done with an answer. */
export async function closedLoop(bed: TestBed, workload: CheckedClosedLoop): Promise<Outturn> {
  const { simulation, client, assumptions, statistics } = bed;
  checkLimits(workload, client.adapter);
  const server = await openServer(bed, workload.inFlight);
  let unsent = workload.completions;
  // An overrun breaks the connections, and nothing can be posted after it.
  const alive = (): boolean => !statistics.overran;
  const mayRequest = (): boolean => alive() && unsent-- > 0;
  const mayOverrun = assumptions.sendCompletions || workload.inFlight > assumptions.cqDepth;
  const sendersOf: LaneOptions["sendersOf"] =
    bed.isProbed || mayOverrun
      ? postingSenders
      : (...ends) => courierSenders(...ends, workload.messageBytes);

  const firstRequests = await simulation.run(async () => {
    // Nobody reads the messages, so all are the same bytes, which then need no copying.
    const bytes = new Uint8Array(workload.messageBytes);
    const sides = [await openSide(client, bytes), await openSide(server, bytes)] as const;
    const listener = await server.adapter.listen();
    const lanes: Lane[] = [];
    for (let index = 0; index < workload.connections; index++) {
      const depth = Math.ceil((workload.inFlight - index) / workload.connections);
      const lane = await connectLane(...sides, listener, {
        index,
        depth,
        mayRequest,
        alive,
        sendersOf,
      });
      for (let request = 0; request < depth; request++) lanes.push(lane);
    }
    return lanes;
  });

  const serviceNs = serviceTimes(workload, new Random(assumptions.seed));
  server.consume(({ qpContext, doneNs }) => {
    const { step, issueTimes } = qpContext as Lane;
    const dueNs = doneNs + serviceNs();
    issueTimes.onReceived(dueNs);
    server.host.after(dueNs - simulation.nowNs, step);
  });
  client.consume((request) => {
    const { step, issueTimes } = request.qpContext as Lane;
    statistics.finished(request, issueTimes.takeAnswered());
    client.host.after(request.doneNs - simulation.nowNs, step);
  }, statistics);

  for (const lane of firstRequests) lane.step();
  const { counts, busyNs } = await runToEnd(bed, server);
  // A plain host's rates are over the time until it stalled, as they were released.
  const hasStalled = counts.completions < workload.completions && !isPlain(assumptions);
  return { counts: hasStalled ? { ...counts, steady: standstill(counts) } : counts, busyNs };
}

function checkLimits(
  { inFlight, connections, messageBytes }: CheckedClosedLoop,
  { info }: Adapter,
): void {
  const longest = Math.min(info.MaxTransferLength, info.MaxRegistrationSize);
  if (messageBytes > longest)
    throw new OptionError(
      `This adapter's messages hold at most ${longest} bytes, not ${messageBytes}.`,
    );
  const limit = Math.min(
    info.MaxCqDepth,
    connections * Math.min(info.MaxReceiveQueueDepth, info.MaxInitiatorQueueDepth),
  );
  if (inFlight > limit)
    throw new OptionError(
      `This adapter's queues hold at most ${limit} requests in flight, not ${inFlight}.`,
    );
}

async function openSide(end: End, bytes: Uint8Array): Promise<Side> {
  const pd = await end.adapter.createPd();
  return {
    end,
    pd,
    initiatorCq: await end.adapter.createCq({ depth: (end.cqs[0] as CompletionQueue).depth }),
    message: (await pd.register(bytes)).sgl,
  };
}

async function connectLane(
  client: Side,
  server: Side,
  listener: Listener,
  { index, depth, mayRequest, alive, sendersOf }: LaneOptions,
): Promise<Lane> {
  const queueOf = ({ end }: Side): number => index % end.cqs.length;
  const createQp = (side: Side, context: Lane): Promise<QueuePair> =>
    side.pd.createQp({
      cq: side.end.cqs[queueOf(side)] as CompletionQueue,
      initiatorCq: side.initiatorCq,
      receiveDepth: depth,
      initiatorDepth: depth,
      maxInlineBytes: 0,
      context,
    });
  const { host } = client.end;
  const [clientQueue, serverQueue] = [queueOf(client), queueOf(server)];
  const issueTimes = new IssueTimes(depth);
  const request: Lane = {
    issueTimes,
    step() {
      if (!mayRequest()) return;
      issueTimes.onIssued(host.nowNs);
      senders.request();
      client.end.onSend(clientQueue, host.nowNs);
    },
  };
  const answer: Lane = {
    issueTimes,
    step() {
      issueTimes.onAnswered();
      if (!alive()) return;
      senders.answer();
      server.end.onSend(serverQueue, host.nowNs);
    },
  };
  const clientQp = await createQp(client, request);
  const serverQp = await createQp(server, answer);
  const senders = sendersOf(
    { qp: clientQp.ndk, message: client.message },
    { qp: serverQp.ndk, message: server.message },
  );
  await Promise.all([
    listener.accept(serverQp),
    client.pd.adapter.connect(clientQp, { to: listener.endpoint }),
  ]);
  return request;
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
