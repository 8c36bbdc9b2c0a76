import { counted } from "@ndkpi/provider/internal";
import { OptionError } from "@ndkpi/rnic";
import type { Attributes, MeterProvider } from "@opentelemetry/api";
import { type ExportResult, ExportResultCode } from "@opentelemetry/core";
import { resourceFromAttributes } from "@opentelemetry/resources";
import type { ReadableSpan, SpanExporter } from "@opentelemetry/sdk-trace";
import { ExportError } from "../exporters/lossless-processor.ts";
import { Client } from "./client.ts";
import { destinationOfMetrics, destinationOfSpans, type EndpointFlags } from "./destinations.ts";
import { MetricSender } from "./metric-sender.ts";
import { SpanSender } from "./span-sender.ts";
import { choiceIn, resourceVariables, type Warn } from "./variables.ts";

/** A server may word its warning anew for each batch. */
const MOST_WARNINGS = 12;
/** An assumption about how far ahead of its own clock a back end lets a span be. */
const MOST_SECONDS_AHEAD = 600;

/**
 * The command's back end, as the flags and the standard variables describe it. A failure does not stop
 * the run: nothing more is sent, and `finish` tells how much arrived.
 */
export class Endpoint implements SpanExporter {
  readonly resourceAttributes: Attributes;
  readonly #client: Client;
  readonly #spans: SpanSender;
  readonly #metrics: MetricSender | undefined;
  readonly #warn: Warn;
  #offered = 0;
  #failure: string | undefined;
  #runResource: Attributes = {};

  /** Undefined if the variables switch exporting off. Each warning is given once. */
  static open(flags: EndpointFlags, warn: Warn): Endpoint | undefined {
    const given = new Set<string>();
    const warnOnce: Warn = (warning) => {
      if (given.size === MOST_WARNINGS || given.has(warning)) return;
      given.add(warning);
      warn(warning);
    };
    if (choiceIn(["OTEL_SDK_DISABLED"], ["true", "false"], warn) !== "true")
      return new Endpoint(flags, warnOnce);
    warn("OTEL_SDK_DISABLED is true, so nothing was sent to the endpoint.");
    return undefined;
  }

  private constructor(flags: EndpointFlags, warn: Warn) {
    this.#warn = warn;
    this.resourceAttributes = resourceVariables(warn);
    this.#client = new Client(destinationOfSpans(flags, warn), warn);
    this.#spans = new SpanSender(this.#client, warn);
    try {
      const destination = destinationOfMetrics(flags, warn);
      this.#metrics = destination && new MetricSender(new Client(destination, warn), warn);
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      warn(`No metrics were sent. ${error.message}`);
    }
  }

  get meterProvider(): MeterProvider | undefined {
    return this.#metrics?.meterProvider;
  }

  /** For a run that `finish` found no fault with. */
  get receipt(): string {
    return `Sent ${counted(this.#spans.arrived, "span")} to ${this.#client.shownUrl}.`;
  }

  export(spans: ReadableSpan[], done: (result: ExportResult) => void): void {
    // Each point of a metric names its own host.
    const { "host.name": _, ...run } = spans[0]?.resource.attributes ?? {};
    this.#runResource = run;
    this.#offered += spans.length;
    if ((spans.at(-1)?.endTime[0] ?? 0) > Date.now() / 1000 + MOST_SECONDS_AHEAD) {
      this.#warn(
        "Some spans are dated in the future, and a back end may drop or hide them. Give an earlier --trace-start.",
      );
    }
    const sending = this.#failure === undefined ? this.#spans.send(spans) : Promise.resolve();
    sending
      .catch(({ message }: Error) => {
        this.#failure = message;
      })
      .then(() => done({ code: ExportResultCode.SUCCESS }));
  }

  async shutdown(): Promise<void> {
    this.#client.close();
  }

  /** Call it after the last span. It sends the metrics, and returns an error if any span is missing. */
  async finish(): Promise<ExportError | undefined> {
    // A server that has just failed is not waited for again.
    if (this.#failure === undefined || this.#metrics?.client.origin !== this.#client.origin)
      await this.#metrics?.send(resourceFromAttributes(this.#runResource));
    const problem = this.#failure ?? this.#spans.rejection;
    if (problem === undefined) return undefined;
    const { arrived, unanswered } = this.#spans;
    const whole = (count: number): string => count.toLocaleString("en-US");
    const doubt =
      unanswered > 0 ? ` Another ${whole(unanswered)} got no answer, and may have arrived.` : "";
    return new ExportError(
      `${whole(arrived)} of ${whole(this.#offered)} spans arrived at ${await this.#client.failure(problem)}${doubt}`,
    );
  }
}
