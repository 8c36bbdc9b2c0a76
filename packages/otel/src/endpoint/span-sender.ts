import { JsonTraceSerializer, ProtobufTraceSerializer } from "@opentelemetry/otlp-transformer";
import type { ReadableSpan } from "@opentelemetry/sdk-trace";
import { receiptOf } from "./answer.ts";
import type { Client } from "./client.ts";
import { numberIn, type Warn } from "./variables.ts";

const SERIALIZERS = { "http/json": JsonTraceSerializer, "http/protobuf": ProtobufTraceSerializer };
const TOO_LARGE = 413;

/** Sends spans in batches that the server takes, and counts those that arrive. */
export class SpanSender {
  arrived = 0;
  rejected = 0;
  /** Those of a failed batch that went out and got no answer. */
  unanswered = 0;
  /** The server's first reason for rejecting a part of a batch. */
  #rejection = "";
  readonly #client: Client;
  readonly #warn: Warn;
  #batchSize: number;

  constructor(client: Client, warn: Warn) {
    this.#client = client;
    this.#warn = warn;
    this.#batchSize =
      numberIn(["OTEL_BSP_MAX_EXPORT_BATCH_SIZE"], 1, warn) ?? Number.POSITIVE_INFINITY;
  }

  /** Undefined unless the server has rejected some spans of a batch that it took. */
  get rejection(): string | undefined {
    if (this.rejected === 0) return undefined;
    return `it rejected ${this.rejected.toLocaleString("en-US")} spans. ${this.#rejection}`.trim();
  }

  /** Throws when a whole batch fails. */
  async send(spans: readonly ReadableSpan[]): Promise<void> {
    const client = this.#client;
    const serializer = SERIALIZERS[client.protocol];
    for (let at = 0; at < spans.length; ) {
      const batch = spans.slice(at, at + this.#batchSize);
      const answer = await client
        .post(serializer.serializeRequest(batch) as Uint8Array)
        .catch((error: unknown) => {
          if (client.wasUnanswered) this.unanswered += batch.length;
          throw error;
        });
      if (answer.status === TOO_LARGE && batch.length > 1) {
        this.#batchSize = Math.ceil(batch.length / 2);
        continue;
      }
      const receipt = await receiptOf(answer, serializer.deserializeResponse);
      const rejected = Math.min(receipt.rejected, batch.length);
      at += batch.length;
      this.arrived += batch.length - rejected;
      this.rejected += rejected;
      if (rejected > 0) this.#rejection ||= receipt.message;
      else if (receipt.message) this.#warn(await client.warning(receipt.message));
    }
  }
}
