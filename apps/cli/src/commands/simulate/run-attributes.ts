import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { SimulateOptions } from "@ndkpi/experiment";
import { ATTRIBUTE_NAMES } from "@ndkpi/trace/internal";
import type { Attributes } from "@opentelemetry/api";
import type { Command } from "commander";
import { version } from "../../../package.json";
import { OUTPUT_GROUP } from "../../flags/output.ts";
import { TRACING_GROUP } from "./tracing-flags.ts";

/** Says which run a trace is of: in words, and by a digest that also covers what its files held. */
export function runAttributes(command: Command, inputs: SimulateOptions): Attributes {
  const digest = createHash("sha256");
  const text = JSON.stringify(inputs, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    digest.update(value as Float64Array);
    return value.byteLength;
  });
  return {
    "service.version": version,
    [ATTRIBUTE_NAMES.runName]: commandLine(command),
    [ATTRIBUTE_NAMES.runInputs]: digest.update(text).digest("hex").slice(0, 16),
  };
}

/** Without the flags that only say where the outputs go, and without the folders of files. */
function commandLine(command: Command): string {
  const flags = command.options
    .filter(({ helpGroupHeading: group }) => group !== TRACING_GROUP && group !== OUTPUT_GROUP)
    .filter((option) => command.getOptionValueSource(option.attributeName()) === "cli")
    .flatMap((option) => {
      const value: unknown = command.getOptionValue(option.attributeName());
      if (option.required) return `${option.long} ${basename(String(value))}`;
      // A switch and its --no- form share one value.
      return option.negate === (value === false) ? option.long : [];
    });
  return [command.name(), ...command.args.map((path) => basename(path)), ...flags].join(" ");
}
