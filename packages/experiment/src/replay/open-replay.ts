import type { CompletionQueue } from "@ndkpi/consumer";
import { isPlain, timesResponses } from "../machine/host.ts";
import type { Finished } from "../measurement/end.ts";
import type { Outturn } from "../measurement/figures.ts";
import { countsOf, type TestBed } from "../measurement/test-bed.ts";
import { Arrivals } from "../workloads/arrivals.ts";
import type { CheckedOpenLoop } from "../workloads/workload.ts";
import { recordedLatencies } from "./open-responses.ts";
import { isOverloaded } from "./overload.ts";
import { openSpread, type Spread } from "./spread.ts";

/** Open loop: arrivals keep their times, however late the consumer is. */
export async function replay(bed: TestBed, workload: CheckedOpenLoop): Promise<Outturn> {
  const { simulation, client, statistics, assumptions } = bed;
  const { queues, seed } = assumptions;
  const arrivals = new Arrivals(workload, seed);
  const originNs = simulation.nowNs;
  const recordedNs = recordedLatencies(workload);
  const hasResponses = recordedNs !== null || timesResponses(assumptions);
  let served = 0;

  function finish(request: Finished): void {
    const { placedNs, respondedNs, doneNs } = request;
    const beforeNs = recordedNs?.(numberOf(request)) ?? 0;
    if (hasResponses) statistics.responseNs.add(beforeNs + respondedNs - placedNs);
    if (doneNs - originNs <= arrivals.lastNs) served++;
    client.onSend(request.queue, doneNs);
  }
  client.consume(hasResponses || !isPlain(assumptions) ? finish : null, statistics);
  if (queues > 1) deal(bed, arrivals.chunks(), openSpread(workload, queues, seed));
  else client.host.placeCompletions(client.cqs[0] as CompletionQueue, arrivals, { originNs });
  await simulation.runCallbacks();

  const spanNs = arrivals.spanNs();
  const completions = arrivals.count;
  const counts = countsOf(bed, { completions, held: client.held, originNs, spanNs });
  const overloaded = isOverloaded(bed, workload, spanNs);
  const busyNs = client.busyNs();
  await simulation.run(() => client.adapter.close());
  return { counts: { ...counts, overloaded }, busyNs, ...(overloaded && { served }) };
}

/** Its place in the workload. A stream numbers its own completions, and `deal` says whose they are. */
function numberOf({ qpContext, requestContext }: Finished): number {
  const inStream = requestContext as number;
  return (qpContext as number[] | undefined)?.[inStream] ?? inStream;
}

/** Splits each chunk among the CQs once the one before is placed, so that memory stays flat. */
function deal({ client }: TestBed, chunks: Iterator<Float64Array>, spread: Spread): void {
  const { host, cqs } = client;
  const originNs = host.nowNs;
  let request = 0;
  function dealNext(): void {
    const { done, value: chunk } = chunks.next();
    if (done) return;
    const hands = cqs.map((cq) => ({ cq, timesNs: [] as number[], requests: [] as number[] }));
    for (const timeNs of chunk) {
      const hand = hands[spread(request)] as (typeof hands)[number];
      hand.timesNs.push(timeNs);
      hand.requests.push(request++);
    }
    for (const { cq, timesNs, requests } of hands)
      host.placeCompletions(cq, timesNs, { originNs, result: { QPContext: requests } });
    host.after(originNs + (chunk.at(-1) as number) - host.nowNs, dealNext);
  }
  dealNext();
}
