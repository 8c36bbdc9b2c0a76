import { OptionError } from "@ndkpi/rnic";
import { CONTENT_TYPES, type Destination, type Protocol } from "./client.ts";
import { type HttpExporterOptions, spanDestination } from "./http-exporter.ts";
import {
  choiceIn,
  endpointIn,
  isSet,
  type SignalName,
  variablesFor,
  type Warn,
  wordIn,
} from "./variables.ts";

/** What the flags say. Each wins over its variables. */
export type EndpointFlags = Partial<HttpExporterOptions>;

const TRACES_PATH = /\/v1\/traces\/?$/;

export function destinationOfSpans(flags: EndpointFlags, warn: Warn): Destination {
  const { url } = flags;
  return {
    signal: "TRACES",
    url: url === undefined ? endpointIn("TRACES") : spanDestination({ url }).url,
    protocol: protocolOf("TRACES", flags, warn),
  };
}

/** Undefined if metrics are switched off. It throws if it is not known where they should go. */
export function destinationOfMetrics(flags: EndpointFlags, warn: Warn): Destination | undefined {
  if (wordIn("OTEL_METRICS_EXPORTER") === "none") return undefined;
  const signal = "METRICS";
  const protocol = protocolOf(signal, flags, warn);
  const [own, general] = variablesFor(signal, "ENDPOINT");
  const spans =
    flags.url === undefined ? undefined : new URL(spanDestination({ url: flags.url }).url);
  if (spans && TRACES_PATH.test(spans.pathname)) {
    spans.pathname = spans.pathname.replace(TRACES_PATH, "/v1/metrics");
    return { signal, url: spans.href, protocol };
  }
  const isNamed = (spans ? [own] : [own, general]).some(isSet);
  // The default endpoint would get the headers that were meant for the one that the user named.
  if (!isNamed && (spans || isSet(variablesFor("TRACES", "ENDPOINT")[0])))
    throw new OptionError(`The endpoint is for spans alone. Name one for metrics in ${own}.`);
  return { signal, url: endpointIn(signal), protocol };
}

function protocolOf(signal: SignalName, { url, protocol }: EndpointFlags, warn: Warn): Protocol {
  if (protocol) return protocol;
  const variables = variablesFor(signal, "PROTOCOL");
  const first = variables.find(isSet);
  if (first && wordIn(first) === "grpc" && url === undefined) {
    throw new OptionError(
      `${first} asks for gRPC, and ndkpi sends only over HTTP. Set it to http/protobuf, and name the endpoint's HTTP port, which is usually 4318.`,
    );
  }
  // The specification's default is protobuf. Users of --otlp-endpoint are promised JSON.
  const fallback = url === undefined ? "http/protobuf" : "http/json";
  return choiceIn(variables, Object.keys(CONTENT_TYPES) as Protocol[], warn) ?? fallback;
}
