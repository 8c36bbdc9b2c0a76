import type { ObservedCq, Observer, PolledBatch } from "@ndkpi/rnic";

/** What the adapters know and a consumer does not: when its entries were placed, and how many wait. */
export class CqTap implements Observer {
  readonly #cqs: ObservedCq[] = [];
  #batch: PolledBatch | null = null;

  /** Valid in a handler, which runs straight after its poll. */
  get batch(): PolledBatch {
    return this.#batch as PolledBatch;
  }

  created(cq: ObservedCq): void {
    this.#cqs.push(cq);
  }

  polled(_cq: ObservedCq, batch: PolledBatch): void {
    this.#batch = batch;
  }

  cqsOf(hostName: string): ObservedCq[] {
    return this.#cqs.filter((cq) => cq.hostName === hostName);
  }
}
