/** Outgoing bytes as they were when they were posted. */
export class Snapshot {
  #parts: { view: Uint8Array; copy: Uint8Array }[];

  constructor(views: readonly Uint8Array[]) {
    this.#parts = views.map((view) => ({ view, copy: Uint8Array.from(view) }));
  }

  /** The adapter itself may change what a receive or a read names. */
  excuse(incoming: readonly Uint8Array[]): void {
    this.#parts = this.#parts.filter(({ view }) => !incoming.some((other) => overlap(view, other)));
  }

  get changed(): boolean {
    return this.#parts.some(({ view, copy }) => Buffer.compare(view, copy) !== 0);
  }
}

function overlap(a: Uint8Array, b: Uint8Array): boolean {
  return (
    a.buffer === b.buffer &&
    a.byteOffset < b.byteOffset + b.length &&
    b.byteOffset < a.byteOffset + a.length
  );
}
