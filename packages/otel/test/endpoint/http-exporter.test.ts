import { setTimeout as pause } from "node:timers/promises";
import { simulate } from "@ndkpi/experiment";
import { exportSpans, otlpHttpExporter } from "@ndkpi/otel";
import { expect, test } from "vitest";
import { receiver, withoutOtelVariables } from "../support/receiver.ts";

withoutOtelVariables();

async function send(completions, options) {
  let tracing = null;
  await simulate({
    workload: { kind: "constant", ratePerSecond: 1e6, completions },
    moderation: { count: 50 },
    completionCostNs: 0,
    deliveryNs: 0,
    interruptCostNs: 0,
    instrument(simulation) {
      tracing = exportSpans(simulation, { exporters: [otlpHttpExporter(options)] });
    },
  });
  await tracing.finish();
}

test.for([
  { protocol: "http/protobuf", completions: 200_000, delayMs: 0 },
  { protocol: "http/json", completions: 200_000, delayMs: 50 },
])(
  "$completions completions all arrive by $protocol, at a receiver that takes $delayMs ms",
  async ({ protocol, completions, delayMs }) => {
    const startsNs = new Set();
    let interrupts = 0;
    const url = await receiver(async ({ path, spans }, response) => {
      expect(path).toBe("/v1/traces");
      for (const span of spans) {
        if (span.name === "ndk.cq.completion") startsNs.add(Number(span.startTimeUnixNano));
        if (span.name === "ndk.cq.interrupt") interrupts++;
      }
      await pause(delayMs);
      response.end();
    });
    await send(completions, { url, protocol });
    expect([startsNs.size, startsNs.has(1000 * (completions - 1)), interrupts]).toEqual([
      completions,
      true,
      completions / 50,
    ]);
  },
);

test.for([
  [400, "", /Bad Request/],
  [
    200,
    '{"partialSuccess":{"rejectedSpans":"3","errorMessage":"too old"}}',
    /rejected 3 spans. too old/,
  ],
])("an answer of %d %s fails the run", async ([status, body, cause]) => {
  const url = await receiver((_, response) => response.writeHead(status).end(body));
  await expect(send(5000, { url })).rejects.toThrow(cause);
});
