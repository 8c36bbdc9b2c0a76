import { OptionError } from "@ndkpi/rnic";
import { getStringFromEnv } from "@opentelemetry/core";
import { CONTENT_TYPES, type Destination, type Protocol } from "./client.ts";
import { type HttpExporterOptions, spanDestination } from "./http-exporter.ts";
import {
  checkEndpointVariable,
  isSet,
  type SignalName,
  variablesFor,
  type Warn,
} from "./variables.ts";

/** What the flags say. Each wins over its variables. */
export type EndpointFlags = Partial<HttpExporterOptions>;

const TRACES_PATH = /\/v1\/traces\/?$/;

export function destinationOfSpans(flags: EndpointFlags, warn: Warn): Destination {
  const { url } = flags;
  const variable = variablesFor("TRACES", "ENDPOINT").find(isSet);
  if (url === undefined && variable) checkEndpointVariable(variable);
  return {
    signal: "TRACES",
    url: url === undefined ? undefined : spanDestination({ url }).url,
    protocol: protocolOf("TRACES", flags, warn),
  };
}

/** Undefined if metrics are switched off. It throws if it is not known where they should go. */
export function destinationOfMetrics(flags: EndpointFlags, warn: Warn): Destination | undefined {
  if (getStringFromEnv("OTEL_METRICS_EXPORTER")?.trim().toLowerCase() === "none") return undefined;
  const signal = "METRICS";
  const protocol = protocolOf(signal, flags, warn);
  const [own, general] = variablesFor(signal, "ENDPOINT");
  const spans =
    flags.url === undefined ? undefined : new URL(spanDestination({ url: flags.url }).url);
  if (spans && TRACES_PATH.test(spans.pathname)) {
    spans.pathname = spans.pathname.replace(TRACES_PATH, "/v1/metrics");
    return { signal, url: spans.href, protocol };
  }
  const variable = (spans ? [own] : [own, general]).find(isSet);
  // The default endpoint would get the headers that were meant for the one that the user named.
  if (!variable && (spans || isSet(variablesFor("TRACES", "ENDPOINT")[0])))
    throw new OptionError(`The endpoint is for spans alone. Name one for metrics in ${own}.`);
  if (variable) checkEndpointVariable(variable);
  return { signal, url: undefined, protocol };
}

function protocolOf(signal: SignalName, { url, protocol }: EndpointFlags, warn: Warn): Protocol {
  if (protocol) return protocol;
  // The specification's default is protobuf. Users of --otlp-endpoint are promised JSON.
  const fallback = url === undefined ? "http/protobuf" : "http/json";
  const variable = variablesFor(signal, "PROTOCOL").find(isSet);
  const value = variable && getStringFromEnv(variable)?.trim().toLowerCase();
  if (!value) return fallback;
  if (Object.hasOwn(CONTENT_TYPES, value)) return value as Protocol;
  if (value === "grpc" && url === undefined) {
    throw new OptionError(
      `${variable} asks for gRPC, and ndkpi sends only over HTTP. Set it to http/protobuf, and name the endpoint's HTTP port, which is usually 4318.`,
    );
  }
  warn(`${variable} is neither http/protobuf nor http/json, so ${fallback} was sent.`);
  return fallback;
}
