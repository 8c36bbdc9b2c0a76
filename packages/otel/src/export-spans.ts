import type { Simulation } from "@ndkpi/provider";
import { checkOptions, Random } from "@ndkpi/rnic/internal";
import { ATTRIBUTE_NAMES as KEY, SPAN_NAMES, TRACE_FORMAT_VERSION } from "@ndkpi/trace/internal";
import { resourceFromAttributes } from "@opentelemetry/resources";
import {
  AlwaysOnSampler,
  type IdGenerator,
  ParentBasedSampler,
  type Sampler,
  type SpanExporter,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from "@opentelemetry/sdk-trace";
import { z } from "zod";
import { LosslessProcessor } from "./exporters/lossless-processor.ts";
import { type Instrumentation, type InstrumentOptions, instrument } from "./instrument.ts";

export interface ExportOptions extends Pick<InstrumentOptions, "startUnixNs"> {
  /** Ours, or any of OpenTelemetry's. `finish` shuts them down. */
  readonly exporters: readonly SpanExporter[];
  /** The share of interrupts to keep, each with its completions. Default 1. */
  readonly sampleRatio?: number;
}

/** About a megabyte of JSON, which receivers accept by default. */
const SPANS_PER_EXPORT = 2000;

const optionsSchema = z.strictObject({
  exporters: z.array(z.custom<SpanExporter>()).min(1),
  sampleRatio: z.number().positive().max(1).default(1),
  startUnixNs: z.bigint().min(0n).default(0n),
});

/** Traces a simulation into exporters, losing no span. One seed gives the same spans and ids. */
export function exportSpans(simulation: Simulation, options: ExportOptions): Instrumentation {
  const { exporters, sampleRatio, startUnixNs } = checkOptions(
    optionsSchema,
    options,
    "exportSpans",
  );
  const processor = new LosslessProcessor(exporters);
  // The start takes part, so that two runs sent to one backend have different ids.
  const idGenerator = seededIds(new Random(simulation.seed + Number(startUnixNs / 1_000_000n)));
  const sampler = interruptSampler(sampleRatio);

  const tracerProvider = (hostName: string): TracerProvider => {
    const resource = resourceFromAttributes({
      "service.name": "ndkpi",
      "host.name": hostName,
      [KEY.formatVersion]: TRACE_FORMAT_VERSION,
      [KEY.sampleRatio]: sampleRatio,
    });
    const provider = new TracerProvider({
      resource,
      sampler,
      idGenerator,
      spanProcessors: [processor],
    });
    // The provider's own flush gives up after 30 s, and hides the error in an array.
    return Object.assign(provider, { forceFlush: () => processor.forceFlush() });
  };
  const instrumentation = instrument(simulation, {
    tracerProvider,
    startUnixNs,
    spansPerFlush: SPANS_PER_EXPORT,
  });
  return { finish: () => instrumentation.finish().then(() => processor.shutdown()) };
}

function seededIds(random: Random): IdGenerator {
  const word = (): string => random.uint32().toString(16).padStart(8, "0");
  return {
    generateSpanId: () => word() + word(),
    generateTraceId: () => word() + word() + word() + word(),
  };
}

/** Settings and states are few, and the rest cannot be read without them, so all are kept. */
function interruptSampler(ratio: number): Sampler {
  const all: Sampler = new AlwaysOnSampler();
  const some: Sampler = new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(ratio) });
  const isEssential = (name: string): boolean =>
    name === SPAN_NAMES.moderation || name === SPAN_NAMES.state;
  if (ratio === 1) return all;
  return {
    shouldSample: (context, traceId, name, ...rest) =>
      (isEssential(name) ? all : some).shouldSample(context, traceId, name, ...rest),
  };
}
