/** What a real machine did under one setting. A figure that was not measured is left out. */
export interface Measurement {
  readonly intervalUs: number;
  /** MAXULONG for no count. */
  readonly count: number;
  /** Requests, without the completions of their sends. */
  readonly completionsPerSecond?: number;
  readonly interruptsPerSecond?: number;
  /** Of one CPU, summed over all that take part. */
  readonly cpuShare?: number;
  /** Response times, as the client sees them. */
  readonly p50Us?: number;
  readonly p99Us?: number;
  /** Its line in a file, for messages. */
  readonly line?: number;
}
