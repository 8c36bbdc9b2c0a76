/**
 * Follows the issue times of one connection's requests, since its messages carry no content. The
 * wire keeps their order in both directions, but the server answers each when its work is done.
 */
export class IssueTimes {
  /** A ring, in the order of the answers as far as that is known. */
  readonly #issuedNs: Float64Array;
  readonly #dueNs: Float64Array;
  #issued = 0;
  #received = 0;
  #answered = 0;
  #taken = 0;

  constructor(depth: number) {
    this.#issuedNs = new Float64Array(depth);
    this.#dueNs = new Float64Array(depth);
  }

  onIssued(nowNs: number): void {
    this.#issuedNs[this.#issued++ % this.#issuedNs.length] = nowNs;
  }

  /** The server has the next request, and will answer it at `dueNs`. */
  onReceived(dueNs: number): void {
    const { length } = this.#issuedNs;
    let place = this.#received++;
    const issuedNs = this.#issuedNs[place % length] as number;
    for (
      ;
      place > this.#answered && (this.#dueNs[(place - 1) % length] as number) > dueNs;
      place--
    ) {
      this.#dueNs[place % length] = this.#dueNs[(place - 1) % length] as number;
      this.#issuedNs[place % length] = this.#issuedNs[(place - 1) % length] as number;
    }
    this.#dueNs[place % length] = dueNs;
    this.#issuedNs[place % length] = issuedNs;
  }

  onAnswered(): void {
    this.#answered++;
  }

  /** When the request was issued whose answer the client has now. */
  takeAnswered(): number {
    return this.#issuedNs[this.#taken++ % this.#issuedNs.length] as number;
  }
}
