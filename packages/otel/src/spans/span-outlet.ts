import {
  type Attributes,
  type Context,
  type HrTime,
  ROOT_CONTEXT,
  SpanStatusCode,
  type Tracer,
  trace,
} from "@opentelemetry/api";

/** A finished span, on the virtual clock. */
export interface SpanRecord {
  readonly name: string;
  readonly startNs: number;
  readonly endNs: number;
  readonly attributes: Attributes;
  /** It must have been given to the outlet before its children. */
  readonly parent?: SpanRecord | null;
  readonly failed?: boolean;
  context?: Context;
}

export interface OutletOptions {
  readonly startUnixNs: bigint;
  readonly spansPerFlush: number;
  readonly flush: () => Promise<unknown>;
  readonly hold: (until: Promise<unknown>) => void;
  /** Is shown the first ration of spans before any tracer is asked for. */
  readonly preview?: (spans: readonly SpanRecord[]) => void;
}

const NS_PER_SECOND = 1e9;

/**
 * Hands spans to tracers no faster than they export. The SDK's batching drops spans in silence
 * when its queue is full, so after each ration the simulation is held until a flush is done.
 */
export class SpanOutlet {
  readonly #options: OutletOptions;
  readonly #start: HrTime;
  #backlog: [() => Tracer, SpanRecord][] = [];
  #preview: OutletOptions["preview"];
  #sinceFlush = 0;
  #flushing: Promise<void> | null = null;

  constructor(options: OutletOptions) {
    const perSecond = BigInt(NS_PER_SECOND);
    this.#options = options;
    this.#preview = options.preview;
    this.#start = [
      Number(options.startUnixNs / perSecond),
      Number(options.startUnixNs % perSecond),
    ];
  }

  emit(tracerOf: () => Tracer, record: SpanRecord): void {
    // One event can end more spans than a ration holds.
    if (this.#flushing || this.#preview) this.#backlog.push([tracerOf, record]);
    else this.#write(tracerOf, record);
    const waiting = this.#sinceFlush + this.#backlog.length;
    if (this.#flushing || waiting < this.#options.spansPerFlush) return;
    this.#flushing = this.#catchUp();
    this.#options.hold(this.#flushing);
  }

  async finish(): Promise<void> {
    await (this.#preview ? this.#catchUp() : this.#flushing);
    await this.#flush();
  }

  async #catchUp(): Promise<void> {
    this.#preview?.(this.#backlog.map(([, record]) => record));
    this.#preview = undefined;
    await this.#flush();
    for (const [tracerOf, record] of this.#backlog) {
      this.#write(tracerOf, record);
      if (this.#sinceFlush >= this.#options.spansPerFlush) await this.#flush();
    }
    this.#backlog = [];
    this.#flushing = null;
  }

  #flush(): Promise<unknown> {
    this.#sinceFlush = 0;
    return this.#options.flush();
  }

  #write(tracerOf: () => Tracer, record: SpanRecord): void {
    const { name, startNs, endNs, attributes, parent, failed } = record;
    const span = tracerOf().startSpan(
      name,
      { startTime: this.#time(startNs), attributes },
      parent?.context ?? ROOT_CONTEXT,
    );
    if (failed) span.setStatus({ code: SpanStatusCode.ERROR });
    span.end(this.#time(endNs));
    if (!parent) record.context = trace.setSpanContext(ROOT_CONTEXT, span.spanContext());
    this.#sinceFlush++;
  }

  /** A fresh pair each time: the SDK would shift a plain number to the wall clock. */
  #time(atNs: number): HrTime {
    const nanoseconds = (atNs % NS_PER_SECOND) + this.#start[1];
    const seconds = (atNs - (atNs % NS_PER_SECOND)) / NS_PER_SECOND + this.#start[0];
    return nanoseconds < NS_PER_SECOND
      ? [seconds, nanoseconds]
      : [seconds + 1, nanoseconds - NS_PER_SECOND];
  }
}
