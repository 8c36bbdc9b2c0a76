import type { ObservedCq, Observer } from "@ndkpi/rnic";
import { ATTRIBUTE_NAMES as KEY } from "@ndkpi/trace/internal";
import { STATUS_SUCCESS } from "@ndkpi/types";
import type { Attributes, Histogram, Meter } from "@opentelemetry/api";

// The SDK's default buckets suit milliseconds. These run from 1 µs to 50 ms, and from 1 to 4,096.
const SECONDS = [-6, -5, -4, -3, -2].flatMap((power) =>
  [1, 2, 5].map((digit) => Number(`${digit}e${power}`)),
);
const SIZES = Array.from({ length: 13 }, (_, power) => 2 ** power);

export function metricObserver(meter: Meter): Observer & { end(): void } {
  const histogram = (
    name: string,
    unit: string,
    description: string,
    explicitBucketBoundaries: number[],
  ): Histogram =>
    meter.createHistogram(name, { unit, description, advice: { explicitBucketBoundaries } });
  const interrupts = meter.createCounter("ndk.cq.interrupts", {
    unit: "{interrupt}",
    description: "Interrupts raised",
  });
  const latency = histogram(
    "ndk.cq.completion.latency",
    "s",
    "From placement to handling",
    SECONDS,
  );
  const deferral = histogram(
    "ndk.cq.interrupt.deferral",
    "s",
    "From a window's opening to its interrupt",
    SECONDS,
  );
  const batchSize = histogram(
    "ndk.cq.interrupt.batch_size",
    "{completion}",
    "Completions per interrupt",
    SIZES,
  );

  const identity = (cq: ObservedCq): Attributes => ({
    [KEY.hostName]: cq.hostName,
    [KEY.cqId]: cq.id,
  });
  const takenSinceCallback = new Map<ObservedCq, number>();
  function endBatch(cq: ObservedCq): void {
    const taken = takenSinceCallback.get(cq);
    if (taken !== undefined) batchSize.record(taken, identity(cq));
    takenSinceCallback.delete(cq);
  }

  return {
    interrupted(cq, cause, _tally, windowOpenedNs) {
      interrupts.add(1, { ...identity(cq), [KEY.cause]: cause });
      deferral.record((cq.nowNs - windowOpenedNs) / 1e9, identity(cq));
    },
    notified(cq, status) {
      endBatch(cq);
      if (status === STATUS_SUCCESS) takenSinceCallback.set(cq, 0);
    },
    polled(cq, { count, placedNs, startNs, completionCostNs }) {
      const [taken, attributes] = [takenSinceCallback.get(cq), identity(cq)];
      if (taken !== undefined) takenSinceCallback.set(cq, taken + count);
      for (let index = 0; index < count; index++) {
        latency.record(
          (startNs + index * completionCostNs - (placedNs[index] as number)) / 1e9,
          attributes,
        );
      }
    },
    closed: endBatch,
    end() {
      for (const cq of takenSinceCallback.keys()) endBatch(cq);
    },
  };
}
