const FIRST_CAPACITY = 8;

/** A queue of reusable slots. It grows with use, so a deep queue that stays shallow costs little. */
export class Ring<Slot> {
  readonly #newSlot: () => Slot;
  #slots: Slot[];
  #mask = FIRST_CAPACITY - 1;
  #head = 0;
  #size = 0;

  constructor(newSlot: () => Slot) {
    this.#newSlot = newSlot;
    this.#slots = Array.from({ length: FIRST_CAPACITY }, newSlot);
  }

  get size(): number {
    return this.#size;
  }

  /** The slot `index` places behind the oldest. */
  at(index: number): Slot {
    return this.#slots[(this.#head + index) & this.#mask] as Slot;
  }

  /** Adds a slot, for the caller to fill. */
  push(): Slot {
    if (this.#size > this.#mask) this.#grow();
    return this.at(this.#size++);
  }

  /** Removes the oldest slot. It stays intact until the next `push`. */
  shift(): Slot {
    const slot = this.#slots[this.#head] as Slot;
    this.drop(1);
    return slot;
  }

  /** Removes the `count` oldest slots. */
  drop(count: number): void {
    this.#head = (this.#head + count) & this.#mask;
    this.#size -= count;
  }

  #grow(): void {
    const size = this.#size;
    this.#slots = Array.from({ length: 2 * size }, (_, index) =>
      index < size ? this.at(index) : this.#newSlot(),
    );
    this.#mask = 2 * size - 1;
    this.#head = 0;
  }
}
