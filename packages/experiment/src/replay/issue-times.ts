/**
 * Follows the issue times of one connection's requests, since its messages carry no content. The
 * wire keeps their order in both directions, but the server answers each when its work is done.
 */
export class IssueTimes {
  /** A ring, in the order of the answers as far as that is known. */
  readonly #issuedNs: Float64Array;
  readonly #dueNs: Float64Array;
  readonly #mask: number;
  #issued = 0;
  #received = 0;
  #answered = 0;
  #taken = 0;

  constructor(depth: number) {
    // A power of two, since a mask is much quicker than a remainder.
    const size = 2 ** Math.ceil(Math.log2(depth));
    this.#issuedNs = new Float64Array(size);
    this.#dueNs = new Float64Array(size);
    this.#mask = size - 1;
  }

  onIssued(nowNs: number): void {
    this.#issuedNs[this.#issued++ & this.#mask] = nowNs;
  }

  /** The server has the next request, and will answer it at `dueNs`. */
  onReceived(dueNs: number): void {
    const mask = this.#mask;
    let place = this.#received++;
    const issuedNs = this.#issuedNs[place & mask] as number;
    for (; place > this.#answered && (this.#dueNs[(place - 1) & mask] as number) > dueNs; place--) {
      this.#dueNs[place & mask] = this.#dueNs[(place - 1) & mask] as number;
      this.#issuedNs[place & mask] = this.#issuedNs[(place - 1) & mask] as number;
    }
    this.#dueNs[place & mask] = dueNs;
    this.#issuedNs[place & mask] = issuedNs;
  }

  onAnswered(): void {
    this.#answered++;
  }

  /** When the request was issued whose answer the client has now. */
  takeAnswered(): number {
    return this.#issuedNs[this.#taken++ & this.#mask] as number;
  }
}
