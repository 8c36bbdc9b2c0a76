import { isPlain } from "../machine/host.ts";
import type { End } from "../measurement/end.ts";
import type { Outturn } from "../measurement/figures.ts";
import type { Counts, SteadyCounts } from "../measurement/result.ts";
import { countsOf, type TestBed } from "../measurement/test-bed.ts";

/** Runs a closed loop to its end, and closes its adapters. */
export async function runToEnd(bed: TestBed, peer: End | null): Promise<Outturn> {
  const { simulation, client, statistics, assumptions } = bed;
  const originNs = simulation.nowNs;
  await simulation.runCallbacks();

  const held = client.held + (peer?.held ?? 0);
  // The last send's completion, or the last spin, keeps the clock going after the last request.
  const isTrimmed = !isPlain(assumptions) && held === 0 && !statistics.overran;
  const spanNs = (isTrimmed ? statistics.lastFinishedNs : simulation.nowNs) - originNs;
  const completions = statistics.latencyNs.count + held;
  const counts = countsOf(bed, { completions, held, originNs, spanNs });
  const busyNs = client.busyNs();
  await simulation.run(() => Promise.all([client.adapter.close(), peer?.adapter.close()]));
  return { counts, busyNs };
}

/** A loop that stalls, or whose CQ dies, gets no more done from then on. */
export function standstill({ arrivalSpanNs }: Counts): SteadyCounts {
  return { spanNs: arrivalSpanNs, completions: 0, interrupts: 0 };
}
