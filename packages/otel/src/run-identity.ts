import { createHash } from "node:crypto";
import { Random } from "@ndkpi/rnic/internal";
import type { IdGenerator } from "@opentelemetry/sdk-trace";

/** A run's id, and the ids of its spans. The same facts give the same ids, and any others give others. */
export interface RunIdentity {
  readonly runId: string;
  readonly idGenerator: IdGenerator;
}

export function identify(facts: unknown): RunIdentity {
  const digest = createHash("sha256").update(JSON.stringify(facts)).digest();
  const random = new Random(digest.readUIntBE(8, 6));
  const word = (): string => random.uint32().toString(16).padStart(8, "0");
  return {
    runId: digest.toString("hex", 0, 8),
    idGenerator: {
      generateSpanId: () => word() + word(),
      generateTraceId: () => word() + word() + word() + word(),
    },
  };
}
