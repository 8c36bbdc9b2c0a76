/** What a host pays for interrupts and completions. */
export interface HostCosts {
  /** From the raising of an interrupt to its arrival at the CPU, which is free meanwhile. */
  readonly deliveryNs: number;
  /** CPU time from that arrival to the consumer's callback. */
  readonly interruptCostNs: number;
  /** CPU time for each completion that a poll takes. */
  readonly completionCostNs: number;
}

/** The first two are derived from a published measurement, the third is assumed: docs/reference/host.md. */
export const DEFAULT_HOST_COSTS: HostCosts = Object.freeze({
  deliveryNs: 1100,
  interruptCostNs: 900,
  completionCostNs: 200,
});
