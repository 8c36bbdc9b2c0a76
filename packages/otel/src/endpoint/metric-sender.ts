import { JsonMetricsSerializer, ProtobufMetricsSerializer } from "@opentelemetry/otlp-transformer";
import type { Resource } from "@opentelemetry/resources";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { receiptOf } from "./answer.ts";
import type { Client } from "./client.ts";
import type { Warn } from "./variables.ts";

const SERIALIZERS = {
  "http/json": JsonMetricsSerializer,
  "http/protobuf": ProtobufMetricsSerializer,
};
/** The SDK would merge the points of all CQs beyond its own limit of 2,000. */
const MOST_POINTS_PER_METRIC = 100_000;

class ReaderOnDemand extends MetricReader {
  protected async onForceFlush(): Promise<void> {}
  protected async onShutdown(): Promise<void> {}
}

/** Gathers a run's metrics, and sends their totals once. Whatever goes wrong is only a warning. */
export class MetricSender {
  readonly #reader = new ReaderOnDemand({ cardinalitySelector: () => MOST_POINTS_PER_METRIC });
  readonly meterProvider = new MeterProvider({ readers: [this.#reader] });
  readonly client: Client;
  readonly #warn: Warn;

  constructor(client: Client, warn: Warn) {
    this.client = client;
    this.#warn = warn;
  }

  async send(resource: Resource): Promise<void> {
    const { client } = this;
    const serializer = SERIALIZERS[client.protocol];
    const { scopeMetrics } = (await this.#reader.collect()).resourceMetrics;
    if (scopeMetrics.length === 0) return;
    try {
      const request = serializer.serializeRequest({ resource, scopeMetrics }) as Uint8Array;
      const answer = await client.post(request);
      const { rejected, message } = await receiptOf(answer, serializer.deserializeResponse);
      const warning = rejected > 0 ? `it rejected ${rejected} data points. ${message}` : message;
      if (warning) this.#warn(await client.warning(warning.trim()));
    } catch (error) {
      this.#warn(`The metrics were not taken by ${await client.failure((error as Error).message)}`);
    } finally {
      client.close();
    }
  }
}
