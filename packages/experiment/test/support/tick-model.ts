import { MAXULONG } from "@ndkpi/types";

export const TICK_NS = 250;

/** The replay rules of docs/reference/moderation.md, with no events: it looks at every tick. */
export function replayByTicks(setup) {
  const { arrivalsNs, intervalUs, count, cqDepth, pollBatch, timerStart, completionCostNs } = setup;
  const off = intervalUs === 0 || count <= 1;
  const [coming, queue, latencies] = [[...arrivalsNs], [], []];
  const causes = { unmoderated: 0, count: 0, interval: 0 };
  let [armed, pollAt, lastRaised, overrunAtNs] = [true, null, -Infinity, null];
  const raise = (cause, now) => {
    causes[cause]++;
    [armed, lastRaised, pollAt] = [false, now, now + setup.deliveryNs + setup.interruptCostNs];
  };

  for (let now = 0; now < 300_000 && overrunAtNs === null; now += TICK_NS) {
    while (coming[0] === now && overrunAtNs === null) {
      if (queue.length === cqDepth) overrunAtNs = now;
      else if (queue.push(coming.shift()) >= (off ? 1 : count) && armed)
        raise(off ? "unmoderated" : "count", now);
    }
    if (overrunAtNs !== null) break;
    const from = {
      "first-completion": queue[0],
      "last-interrupt": lastRaised,
      "last-completion": queue.at(-1),
    }[timerStart];
    if (armed && queue.length > 0 && intervalUs !== MAXULONG && now >= from + intervalUs * 1000)
      raise("interval", now);
    while (pollAt === now) {
      const batch = queue.splice(0, pollBatch);
      latencies.push(...batch.map((placed, index) => now + index * completionCostNs - placed));
      [armed, pollAt] =
        batch.length === 0 ? [true, null] : [false, now + batch.length * completionCostNs];
    }
  }

  latencies.sort((a, b) => a - b);
  const rank = (percent) => latencies[Math.ceil((latencies.length * percent) / 100) - 1];
  const mean = latencies.reduce((a, b) => a + b, 0) / latencies.length;
  return {
    causes,
    overrunAtNs,
    delivered: latencies.length,
    stranded: overrunAtNs === null ? queue.length : 0,
    latencyNs:
      latencies.length === 0 ? null : { mean, p50: rank(50), p99: rank(99), max: rank(100) },
  };
}
