/**
 * OpenTelemetry spans and metrics from a simulation.
 * @module ndkpi/otel
 */

export { type HttpExporterOptions, otlpHttpExporter } from "./endpoint/http-exporter.ts";
export { type ExportOptions, exportSpans } from "./export-spans.ts";
export { ExportError } from "./exporters/lossless-processor.ts";
export { perfettoExporter } from "./exporters/perfetto-exporter.ts";
export { otlpFileExporter } from "./exporters/stream-exporter.ts";
export { type Instrumentation, type InstrumentOptions, instrument } from "./instrument.ts";
