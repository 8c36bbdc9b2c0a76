import type { Simulation } from "@ndkpi/provider";
import type { ObservedCq, Observer } from "@ndkpi/rnic";
import { checkOptions } from "@ndkpi/rnic/internal";
import { ATTRIBUTE_NAMES as KEY } from "@ndkpi/trace/internal";
import type { MeterProvider, Tracer, TracerProvider } from "@opentelemetry/api";
import * as z from "zod";
import { metricObserver } from "./metrics/metric-observer.ts";
import { CqSpans } from "./spans/cq-spans.ts";
import { spanObserver } from "./spans/span-observer.ts";
import { type OutletOptions, SpanOutlet } from "./spans/span-outlet.ts";

export interface InstrumentOptions {
  /** One provider for all hosts; or one for each, so that each host is a resource. */
  readonly tracerProvider?: TracerProvider | ((hostName: string) => TracerProvider);
  readonly meterProvider?: MeterProvider;
  /** The moment that virtual time 0 stands for. Default: the start of 1970. */
  readonly startUnixNs?: bigint;
  /** The simulation waits for `forceFlush` after this many spans. The default, 500, suits the SDK's batching. */
  readonly spansPerFlush?: number;
}

export interface Instrumentation {
  /** Stops listening, ends the spans that are still open, and waits until all are exported. */
  finish(): Promise<void>;
}

type ListenOptions = Pick<InstrumentOptions, "tracerProvider" | "meterProvider"> &
  Omit<OutletOptions, "hold" | "flush">;
type Flushable = TracerProvider & { forceFlush?(): Promise<void>; getDelegate?(): Flushable };
type Listener = Observer & { end(): void };

const SCOPE = "@ndkpi/otel";

/** OTLP's times have 64 bits, and a run may last 2^53 ns. */
export const startSchema = z
  .bigint()
  .min(0n)
  .max(2n ** 64n - 2n ** 53n)
  .default(0n);

const optionsSchema = z.strictObject({
  tracerProvider: z.custom<InstrumentOptions["tracerProvider"]>().optional(),
  meterProvider: z.custom<MeterProvider>().optional(),
  startUnixNs: startSchema,
  spansPerFlush: z.int().min(1).default(500),
});

/** Reports every CQ of a simulation as spans and metrics, on the virtual clock. */
export function instrument(simulation: Simulation, options: InstrumentOptions): Instrumentation {
  return listen(simulation, checkOptions(optionsSchema, options, "instrument"));
}

/** `instrument`, for options that are known to be sound. */
export function listen(simulation: Simulation, options: ListenOptions): Instrumentation {
  const { tracerProvider, meterProvider, ...pace } = options;
  const providers = new Map<string, Flushable>();
  const outlet = new SpanOutlet({
    ...pace,
    hold: (until) => void simulation.hold(until),
    async flush() {
      for (const provider of new Set(providers.values())) await flush(provider);
    },
  });

  function openSpans(cq: ObservedCq, given: NonNullable<typeof tracerProvider>): CqSpans {
    const perHost = typeof given === "function";
    let tracer: Tracer | undefined;
    const tracerOf = (): Tracer => {
      if (tracer) return tracer;
      const provider = providers.get(cq.hostName) ?? (perHost ? given(cq.hostName) : given);
      providers.set(cq.hostName, provider);
      tracer = provider.getTracer(SCOPE);
      return tracer;
    };
    const identity = perHost
      ? { [KEY.cqId]: cq.id }
      : { [KEY.cqId]: cq.id, [KEY.hostName]: cq.hostName };
    return new CqSpans(cq, identity, (record) => outlet.emit(tracerOf, record));
  }

  const listeners: Listener[] = [];
  if (tracerProvider) listeners.push(spanObserver((cq) => openSpans(cq, tracerProvider)));
  if (meterProvider) listeners.push(metricObserver(meterProvider.getMeter(SCOPE)));
  const stops = listeners.map((listener) => simulation.observe(listener));

  return {
    finish() {
      for (const stop of stops) stop();
      for (const listener of listeners) listener.end();
      return outlet.finish();
    },
  };
}

/** The API's global provider is a proxy, with the SDK's behind it. */
async function flush(provider: Flushable): Promise<void> {
  try {
    await (provider.getDelegate?.() ?? provider).forceFlush?.();
  } catch (failure) {
    // The SDK rejects with a list, which has no message.
    throw Array.isArray(failure) ? failure[0] : failure;
  }
}
