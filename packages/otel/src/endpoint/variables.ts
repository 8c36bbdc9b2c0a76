import { accessSync, constants } from "node:fs";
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

/** The first of the variables that holds a number of `least` or more. Each bad one before it gets a warning. */
export function numberIn(
  variables: readonly string[],
  least: number,
  warn: Warn,
): number | undefined {
  for (const variable of variables.filter(isSet)) {
    const value = getNumberFromEnv(variable);
    if (value !== undefined && value >= least && Number.isFinite(value)) return Math.ceil(value);
    warn(`${variable} is not a number of ${least} or more, and was ignored.`);
  }
  return undefined;
}

/** The same for a word, in any letter case. */
export function choiceIn<Choice extends string>(
  variables: readonly string[],
  choices: readonly Choice[],
  warn: Warn,
): Choice | undefined {
  for (const variable of variables.filter(isSet)) {
    const choice = choices.find((each) => each === wordIn(variable));
    if (choice) return choice;
    warn(`${variable} is not ${choices.join(" or ")}, and was ignored.`);
  }
  return undefined;
}

export function wordIn(variable: string): string | undefined {
  return getStringFromEnv(variable)?.trim().toLowerCase();
}

/** Where the variables send a signal. Undefined leaves it to the SDK's default. */
export function endpointIn(signal: SignalName): string | undefined {
  const [own, general] = variablesFor(signal, "ENDPOINT");
  const variable = [own, general].find(isSet);
  if (!variable) return undefined;
  const text = getStringFromEnv(variable) ?? "";
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new OptionError(
      `${variable} is not an http or https URL, such as http://localhost:4318.`,
    );
  // The SDK would add the path behind a query.
  if (variable === general)
    url.pathname = `${url.pathname.replace(/\/$/, "")}/v1/${signal.toLowerCase()}`;
  return url.href;
}

export function checkCertificateVariables(signal: SignalName, warn: Warn): void {
  for (const setting of ["CERTIFICATE", "CLIENT_CERTIFICATE", "CLIENT_KEY"]) {
    const variable = variablesFor(signal, setting).find(isSet);
    try {
      if (variable) accessSync(getStringFromEnv(variable) ?? "", constants.R_OK);
    } catch {
      warn(`${variable} names no file that can be read, and was ignored.`);
    }
  }
}

export function checkHeaderVariables(signal: SignalName, warn: Warn): void {
  for (const variable of variablesFor(signal, "HEADERS")) {
    const entries = (getStringFromEnv(variable) ?? "").split(",");
    entries.forEach((entry, index) => {
      const place = `Entry ${index + 1} of ${variable}`;
      const [header] = Object.entries(parseKeyPairsIntoRecord(entry));
      if (!header) {
        if (entry.trim() !== "") warn(`${place} is not NAME=VALUE, and was ignored.`);
      } else if (!isValidHeader(...header)) {
        throw new OptionError(
          `${place} has a character that its header cannot hold. Write it like Authorization=Bearer%20TOKEN.`,
        );
      } else if (entry.includes(";")) warn(`${place} was cut at a semicolon. Write that as %3B.`);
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
