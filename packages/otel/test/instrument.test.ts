import { readFileSync } from "node:fs";
import { simulate } from "@ndkpi/experiment";
import { instrument } from "@ndkpi/otel";
import { ATTRIBUTE_NAMES, SPAN_NAMES } from "@ndkpi/trace/internal";
import { trace } from "@opentelemetry/api";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { BatchSpanProcessor, InMemorySpanExporter, TracerProvider } from "@opentelemetry/sdk-trace";
import { expect, onTestFinished, test } from "vitest";

const COSTS = { deliveryNs: 7, interruptCostNs: 0, completionCostNs: 3 };
const recording = (...timesNs) => ({ kind: "recording", timesNs });

/** The SDK's own batching, which drops spans when it is outrun. */
function sdkBatching() {
  const exporter = new InMemorySpanExporter();
  const tracerProvider = new TracerProvider({
    spanProcessors: [new BatchSpanProcessor({ exporter })],
  });
  const spans = (kind) =>
    exporter.getFinishedSpans().filter(({ name }) => name === SPAN_NAMES[kind]);
  return { tracerProvider, spans };
}

async function traced(options, instrumentOptions = () => ({})) {
  const { tracerProvider, spans } = sdkBatching();
  let tracing = null;
  await simulate({
    ...COSTS,
    ...options,
    instrument(simulation) {
      tracing = instrument(simulation, { tracerProvider, ...instrumentOptions(tracerProvider) });
    },
  });
  await tracing.finish();
  return spans;
}

test("spans are exact to the nanosecond, and completions are children of their interrupt", async () => {
  const spans = await traced({
    workload: recording(0, 1, 9_000_000_999_999_999),
    moderation: { intervalUs: 10, count: 2 },
  });
  expect(spans("interrupt").map(({ startTime, endTime }) => [startTime, endTime])).toEqual([
    [
      [0, 0],
      [0, 1],
    ],
    [
      [9_000_000, 999_999_999],
      [9_000_001, 9999],
    ],
  ]);
  const [byCount, byTimer] = spans("interrupt");
  expect(byCount.attributes).toMatchObject({
    "ndk.interrupt.cause": "count",
    "ndk.interrupt.tally": 2,
    "ndk.interrupt.deferral_ns": 1,
    "ndk.moderation.interval_us": 10,
    "ndk.moderation.count": 2,
  });
  expect(
    spans("completion").map(({ duration, parentSpanContext }) => [
      duration[1],
      parentSpanContext.spanId,
    ]),
  ).toEqual([
    [1 + 7, byCount.spanContext().spanId],
    [7 + 3, byCount.spanContext().spanId],
    [10_000 + 7, byTimer.spanContext().spanId],
  ]);
});

test("a moderation span lasts until the settings take effect", async () => {
  const adapter = { name: "late", applyDelayNs: 1234, maxIntervalUs: 65 };
  const spans = await traced(
    { workload: recording(0), adapter, moderation: { intervalUs: 100 } },
    () => ({ startUnixNs: 1_700_000_000_999_999_000n }),
  );
  expect(spans("moderation")).toMatchObject([
    {
      endTime: [1_700_000_001, 234],
      attributes: {
        "ndk.moderation.requested_interval_us": 100,
        "ndk.moderation.interval_us": 65,
        "ndk.moderation.outcome": "applied",
      },
    },
  ]);
});

test("no span is dropped, also when one event ends thousands", async () => {
  const workload = { kind: "constant", ratePerSecond: 1e6, completions: 11_000 };
  const spans = await traced({
    workload,
    moderation: { count: 4000 },
    completionCostNs: 0,
    pollBatch: 4000,
  });
  const outcomes = spans("completion").map(
    ({ attributes }) => attributes["ndk.completion.outcome"],
  );
  expect(outcomes).toEqual([...Array(8000).fill("handled"), ...Array(3000).fill("unhandled")]);
});

test("the API's global provider is held back too, though it has no flush of its own", async () => {
  onTestFinished(() => trace.disable());
  const spans = await traced(
    { workload: { kind: "constant", ratePerSecond: 1e3, completions: 3000 } },
    (provider) => {
      trace.setGlobalTracerProvider(provider);
      return { tracerProvider: trace.getTracerProvider() };
    },
  );
  expect(spans("completion")).toHaveLength(3000);
});

test("metrics count interrupts by cause, and sum latency, deferral and batch size", async () => {
  const reader = new (class extends MetricReader {})();
  const meterProvider = new MeterProvider({ readers: [reader] });
  await traced(
    { workload: recording(0, 1, 50_000), moderation: { intervalUs: 10, count: 2 } },
    () => ({ meterProvider }),
  );
  const { metrics } = (await reader.collect()).resourceMetrics.scopeMetrics[0];
  const points = Object.fromEntries(
    metrics.map(({ descriptor, dataPoints }) => [descriptor.name, dataPoints]),
  );

  expect(
    points["ndk.cq.interrupts"].map(({ attributes, value }) => [
      attributes["ndk.interrupt.cause"],
      value,
    ]),
  ).toEqual([
    ["count", 1],
    ["interval", 1],
  ]);
  expect(points["ndk.cq.completion.latency"][0].value.sum * 1e9).toBeCloseTo(8 + 10 + 10_007);
  expect(points["ndk.cq.interrupt.deferral"][0].value.sum * 1e9).toBeCloseTo(1 + 10_000);
  expect(points["ndk.cq.interrupt.batch_size"][0].value).toMatchObject({
    count: 2,
    min: 1,
    max: 2,
  });
});

test("a flush that fails with the SDK's list of errors gives the first", async () => {
  const tracerProvider = Object.assign(new TracerProvider(), {
    forceFlush: () => Promise.reject([new Error("full")]),
  });
  await expect(traced({ workload: recording(0) }, () => ({ tracerProvider }))).rejects.toThrow(
    "full",
  );
});

test("every span and attribute name is documented", () => {
  const manual = readFileSync(new URL("../../../docs/reference/spans.md", import.meta.url), "utf8");
  const names = [...Object.values(SPAN_NAMES), ...Object.values(ATTRIBUTE_NAMES)];
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test("entries placed before instrumenting get no span, and do not shift the later ones", async () => {
  const { tracerProvider, spans } = sdkBatching();
  let placed = 0;
  let tracing = null;
  await simulate({
    ...COSTS,
    workload: recording(0, 100, 200, 300, 400),
    moderation: { intervalUs: 10, count: 5 },
    pollBatch: 2,
    instrument: (simulation) =>
      simulation.observe({
        placed() {
          if (++placed === 3) tracing = instrument(simulation, { tracerProvider });
        },
      }),
  });
  await tracing.finish();
  const completions = spans("completion");
  // Handling starts at 400 + 7, and each entry ahead takes 3.
  expect(completions.map(({ duration }) => duration[1])).toEqual([407 + 9 - 300, 407 + 12 - 400]);
});
