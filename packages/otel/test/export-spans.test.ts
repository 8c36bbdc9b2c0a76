import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { Adapter } from "@ndkpi/consumer";
import { exportSpans, otlpFileExporter } from "@ndkpi/otel";
import { Simulation } from "@ndkpi/provider";
import { analyze } from "@ndkpi/trace";
import { expect, test } from "vitest";

/** The trace of a program that leaves its CQ open. */
async function traceOf(intervalUs, options = {}) {
  const simulation = new Simulation();
  const file = new PassThrough();
  const written = buffer(file);
  const tracing = exportSpans(simulation, { exporters: [otlpFileExporter(file)], ...options });
  const host = simulation.addHost();
  await simulation.run(async () => {
    const cq = await (await Adapter.open(host)).createCq({ depth: 64 });
    cq.moderate({ intervalUs });
    host.placeCompletions(cq, [1000], { originNs: host.nowNs });
    await cq.next();
  });
  await tracing.finish();
  file.end();
  return (await written).toString();
}

const idsOf = (trace) => trace.match(/(?<=spanId":")\w+/g);

test("one seed gives other ids to another program, or under other attributes", async () => {
  const traces = [
    await traceOf(10),
    await traceOf(20),
    await traceOf(10, { resourceAttributes: { "ndk.run.name": "again" } }),
  ];
  const ids = traces.flatMap(idsOf);
  expect(new Set(ids).size).toBe(ids.length);
  expect(await traceOf(10)).toBe(traces[0]);
});

test("a CQ that is still open is marked, so that its trace is known to be whole", async () => {
  const trace = await traceOf(10);
  const analyzed = (text) => analyze(new PassThrough().end(text));
  expect(await analyzed(trace)).toMatchObject({ verdict: "passed", warnings: [] });
  const unmarked = await analyzed(trace.replace("ndk.cq.trace_end", "other"));
  expect(unmarked.verdict).toBe("cannot tell");
});
