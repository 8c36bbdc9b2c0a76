import { ExportResultCode } from "@opentelemetry/core";
import type { ReadableSpan, SpanExporter, SpanProcessor } from "@opentelemetry/sdk-trace";

/** Spans did not reach their destination. */
export class ExportError extends Error {
  override readonly name = "ExportError";
}

/** Keeps every span until it is flushed, and turns a failed export into an error. */
export class LosslessProcessor implements SpanProcessor {
  readonly #exporters: readonly SpanExporter[];
  readonly #spans: ReadableSpan[] = [];

  constructor(exporters: readonly SpanExporter[]) {
    this.#exporters = exporters;
  }

  onStart(): void {}

  onEnd(span: ReadableSpan): void {
    this.#spans.push(span);
  }

  async forceFlush(): Promise<void> {
    const spans = this.#spans.splice(0);
    if (spans.length > 0)
      await Promise.all(this.#exporters.map((exporter) => exported(exporter, spans)));
  }

  async shutdown(): Promise<void> {
    await Promise.all(this.#exporters.map((exporter) => exporter.shutdown()));
  }
}

function exported(exporter: SpanExporter, spans: ReadableSpan[]): Promise<void> {
  return new Promise((resolve, reject) => {
    exporter.export(spans, ({ code, error }) => {
      if (code === ExportResultCode.SUCCESS) resolve();
      else
        reject(
          new ExportError(
            `The spans could not be exported: ${error?.message ?? "no reason was given"}`,
            { cause: error },
          ),
        );
    });
  });
}
