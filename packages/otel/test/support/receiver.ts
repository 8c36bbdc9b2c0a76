import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
// Generated from opentelemetry-proto, and shares no code with the serializer under test.
import definitions from "otlp-definitions/build/src/generated/root.js";
import { afterEach, beforeEach, onTestFinished, vi } from "vitest";

const { trace, metrics } = definitions.opentelemetry.proto.collector;
export const { ExportTraceServiceResponse } = trace.v1;

/** So that the tester's own variables cannot send a test's spans anywhere. */
export function withoutOtelVariables() {
  beforeEach(() => {
    for (const name of Object.keys(process.env))
      if (/^OTEL_/.test(name)) vi.stubEnv(name, undefined);
  });
  afterEach(() => vi.unstubAllEnvs());
}

function decoded(request, sent) {
  const body = request.headers["content-encoding"] === "gzip" ? gunzipSync(sent) : sent;
  const isMetrics = /metrics/.test(request.url);
  const type = isMetrics
    ? metrics.v1.ExportMetricsServiceRequest
    : trace.v1.ExportTraceServiceRequest;
  const isJson = request.headers["content-type"] === "application/json";
  const message = isJson ? type.fromObject(JSON.parse(body)) : type.decode(body);
  const entries = message.resourceSpans ?? message.resourceMetrics;
  const plain = ({ key, value }) => [key, value[value.value]];
  return {
    path: request.url,
    headers: request.headers,
    isJson,
    isMetrics,
    body,
    resources: entries.map(({ resource }) => Object.fromEntries(resource.attributes.map(plain))),
    spans: entries.flatMap(({ scopeSpans = [] }) => scopeSpans.flatMap(({ spans }) => spans)),
    metrics: entries.flatMap(({ scopeMetrics = [] }) =>
      scopeMetrics.flatMap((scope) => scope.metrics),
    ),
  };
}

/** Returns the URL of a server on loopback, for one test. `answer` gets each request decoded. */
export async function receiver(answer) {
  const server = createServer(async (request, response) =>
    answer(decoded(request, await buffer(request)), response),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** A receiver that keeps what it is sent. It takes all that `refuse` does not answer. */
export async function backEnd(refuse = () => false) {
  const [tried, taken] = [[], []];
  const url = await receiver((request, response) => {
    if (refuse(request, response, tried.push(request))) return;
    taken.push(request);
    response.end();
  });
  return { url, tried, taken, spans: () => taken.flatMap(({ spans }) => spans) };
}
