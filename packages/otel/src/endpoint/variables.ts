import { validateHeaderName, validateHeaderValue } from "node:http";
import { OptionError } from "@ndkpi/rnic";
import type { Attributes } from "@opentelemetry/api";
import { getNumberFromEnv, getStringFromEnv, parseKeyPairsIntoRecord } from "@opentelemetry/core";
import { envDetector } from "@opentelemetry/resources";

// The SDK reads these variables, but passes over a bad value in silence, or quotes it in an error.
// A message from here never repeats a value, which may hold a secret.

export type SignalName = "TRACES" | "METRICS";
export type Warn = (warning: string) => void;

/** A signal's own variable, and then the general one. */
export function variablesFor(signal: SignalName, setting: string): [string, string] {
  return [`OTEL_EXPORTER_OTLP_${signal}_${setting}`, `OTEL_EXPORTER_OTLP_${setting}`];
}

export function isSet(variable: string): boolean {
  return getStringFromEnv(variable) !== undefined;
}

/** Undefined, with a warning, for a value that is no number above 0. */
export function positiveNumberIn(variable: string, warn: Warn): number | undefined {
  const value = getNumberFromEnv(variable);
  if (value !== undefined && value > 0 && Number.isFinite(value)) return value;
  if (isSet(variable)) warn(`${variable} is not a number above 0, and was ignored.`);
  return undefined;
}

export function checkEndpointVariable(variable: string): void {
  const text = getStringFromEnv(variable) ?? "";
  if (URL.canParse(text) && /^https?:$/.test(new URL(text).protocol)) return;
  throw new OptionError(`${variable} is not an http or https URL, such as http://localhost:4318.`);
}

export function checkHeaderVariables(signal: SignalName, warn: Warn): void {
  for (const variable of variablesFor(signal, "HEADERS")) {
    const entries = (getStringFromEnv(variable) ?? "").split(",");
    entries.forEach((entry, index) => {
      const problem = `Entry ${index + 1} of ${variable} is not NAME=VALUE`;
      const [header] = Object.entries(parseKeyPairsIntoRecord(entry));
      if (!header && entry.trim() !== "") warn(`${problem}, and was ignored.`);
      if (!header || isValidHeader(...header)) return;
      throw new OptionError(`${problem}. Write it like Authorization=Bearer%20TOKEN.`);
    });
  }
}

function isValidHeader(name: string, value: string): boolean {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    return true;
  } catch {
    return false;
  }
}

/** From OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES. */
export function resourceVariables(warn: Warn): Attributes {
  const attributes = (envDetector.detect().attributes ?? {}) as Attributes;
  const listed = getStringFromEnv("OTEL_RESOURCE_ATTRIBUTES") ?? "";
  const isRead = Object.keys(attributes).some(
    (key) => key !== "service.name" || /^[\s,]*service\.name\s*=[^,=]*[\s,]*$/.test(listed),
  );
  if (/[^\s,]/.test(listed) && !isRead) {
    warn(
      "OTEL_RESOURCE_ATTRIBUTES is not a list of KEY=VALUE, each of at most 255 characters, and was ignored.",
    );
  }
  return attributes;
}
