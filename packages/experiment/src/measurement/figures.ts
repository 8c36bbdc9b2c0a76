import type { Summary } from "@ndkpi/trace";
import { type Host, isPlain, plusOutside } from "../machine/host.ts";
import type { Counts, Figures } from "./result.ts";

/** How busy each CPU was in a stretch of time. */
export interface CpuLoad {
  readonly spanNs: number;
  readonly busyNs: readonly number[];
}

/** What a run on the full stack gives. */
export interface Outturn {
  readonly counts: Counts;
  /** Over the whole run. */
  readonly busyNs: readonly number[];
  /** Goes with `counts.steady`. */
  readonly steadyLoad?: CpuLoad;
  /** Under overload: the requests that were finished by the last arrival. */
  readonly served?: number;
}

type CpuFigures = Pick<Figures, "cpuBusyNs" | "cpuShare" | "busiestCpuShare">;

export function figuresOf(outturn: Outturn, host: Host): Figures {
  const { counts, served } = outturn;
  if (isPlain(host)) return plainFigures(counts, host);
  const responseNs = counts.overloaded ? null : withOutside(counts.responseNs, host);
  return withRates({ ...counts, responseNs }, measuredCpu(outturn, host), served);
}

/** A plain host's CPU time follows from its counts, so the kernel gives the same. */
export function plainFigures(counts: Counts, host: Host): Figures {
  const busyNs = (interrupts: number, handled: number): number =>
    interrupts * host.interruptCostNs + handled * host.completionCostNs;
  const { steady } = counts;
  const cpuBusyNs = busyNs(counts.interrupts, counts.delivered);
  const cpuShare = steady
    ? ratio(busyNs(steady.interrupts, steady.completions), steady.spanNs)
    : ratio(cpuBusyNs, counts.arrivalSpanNs);
  return withRates(counts, { cpuBusyNs, cpuShare, busiestCpuShare: cpuShare });
}

function measuredCpu({ counts, busyNs, steadyLoad }: Outturn, host: Host): CpuFigures {
  const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
  const load = steadyLoad ?? { spanNs: counts.arrivalSpanNs, busyNs };
  const outsideNs = host.outsideCpuShare * load.spanNs;
  // Work that is left at the end of the span is done after it.
  const withinNs = load.busyNs.map((each) => Math.min(each + outsideNs, load.spanNs));
  return {
    cpuBusyNs: sum(busyNs),
    cpuShare: ratio(sum(withinNs), load.spanNs),
    busiestCpuShare: ratio(Math.max(...withinNs), load.spanNs),
  };
}

function withRates(counts: Counts, cpu: CpuFigures, served?: number): Figures {
  const { spanNs, completions, interrupts } = counts.steady ?? {
    ...counts,
    spanNs: counts.arrivalSpanNs,
  };
  return {
    ...counts,
    ...cpu,
    completionsPerSecond: ratio((served ?? completions) * 1e9, spanNs),
    interruptsPerSecond: ratio(interrupts * 1e9, spanNs),
    completionsPerInterrupt: ratio(counts.steady?.completions ?? counts.delivered, interrupts),
  };
}

function withOutside(inside: Summary | null, { outsideP50Ns, outsideP99Ns }: Host): Summary | null {
  if (!inside) return null;
  const { p50, p99 } = plusOutside(inside, { p50: outsideP50Ns, p99: outsideP99Ns });
  const mean = inside.mean + outsideP50Ns;
  return { mean, p50, p99, max: Math.max(p99, mean, inside.max + outsideP99Ns) };
}

function ratio(amount: number, base: number): number | null {
  return base === 0 ? null : amount / base;
}
