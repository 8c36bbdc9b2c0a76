import type { Simulation } from "@ndkpi/provider";
import { checkOptions } from "@ndkpi/rnic/internal";
import { ATTRIBUTE_NAMES as KEY, SPAN_NAMES, TRACE_FORMAT_VERSION } from "@ndkpi/trace/internal";
import type { Attributes } from "@opentelemetry/api";
import { resourceFromAttributes } from "@opentelemetry/resources";
import {
  AlwaysOnSampler,
  ParentBasedSampler,
  type Sampler,
  type SpanExporter,
  TraceIdRatioBasedSampler,
  TracerProvider,
} from "@opentelemetry/sdk-trace";
import * as z from "zod";
import { LosslessProcessor } from "./exporters/lossless-processor.ts";
import { type Instrumentation, type InstrumentOptions, listen, startSchema } from "./instrument.ts";
import { identify, type RunIdentity } from "./run-identity.ts";

export interface ExportOptions extends Pick<InstrumentOptions, "startUnixNs"> {
  /** Ours, or any of OpenTelemetry's. `finish` shuts them down. */
  readonly exporters: readonly SpanExporter[];
  /** The share of interrupts to keep, each with its completions. Default 1. */
  readonly sampleRatio?: number;
  /** Added to each host's resource, such as `ndk.run.name`. Runs that differ in these have different ids. */
  readonly resourceAttributes?: Attributes;
}

/** About a megabyte of JSON, which receivers accept by default. */
const SPANS_PER_EXPORT = 2000;

const optionsSchema = z.strictObject({
  exporters: z.array(z.custom<SpanExporter>()).min(1),
  sampleRatio: z.number().positive().max(1).default(1),
  resourceAttributes: z.record(z.string(), z.custom<Attributes[string]>()).default({}),
  startUnixNs: startSchema,
});

/** Traces a simulation into exporters, losing no span. The same run gives the same spans and ids. */
export function exportSpans(simulation: Simulation, options: ExportOptions): Instrumentation {
  const { exporters, sampleRatio, startUnixNs, resourceAttributes } = checkOptions(
    optionsSchema,
    options,
    "exportSpans",
  );
  const processor = new LosslessProcessor(exporters);
  const settings = [simulation.seed, String(startUnixNs), sampleRatio, resourceAttributes];
  let identity: RunIdentity;
  const sampler = interruptSampler(sampleRatio);

  const tracerProvider = (hostName: string): TracerProvider => {
    const { runId, idGenerator } = identity;
    const resource = resourceFromAttributes({
      "service.name": "ndkpi",
      "service.instance.id": runId,
      ...resourceAttributes,
      [KEY.runId]: runId,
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
  const instrumentation = listen(simulation, {
    tracerProvider,
    startUnixNs,
    spansPerFlush: SPANS_PER_EXPORT,
    // Nothing here knows what the program will do, so its first spans stand for it.
    preview(spans) {
      const shown = spans.map(({ name, startNs, endNs, attributes }) => [
        name,
        startNs,
        endNs,
        attributes,
      ]);
      identity = identify([settings, shown]);
    },
  });
  return { finish: () => instrumentation.finish().then(() => processor.shutdown()) };
}

/** Settings and states are few, and the rest cannot be read without them, so all are kept. */
function interruptSampler(ratio: number): Sampler {
  const all: Sampler = new AlwaysOnSampler();
  const some: Sampler = new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(ratio) });
  const isEssential = (name: string): boolean =>
    name === SPAN_NAMES.moderation || name === SPAN_NAMES.state || name === SPAN_NAMES.traceEnd;
  if (ratio === 1) return all;
  return {
    shouldSample: (context, traceId, name, ...rest) =>
      (isEssential(name) ? all : some).shouldSample(context, traceId, name, ...rest),
  };
}
