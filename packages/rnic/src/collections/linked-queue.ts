export interface Linked<Item> {
  next: Item | null;
}

/** Spare items, newest first, so that the one handed out is still in the cache. */
export class Pool<Item extends Linked<Item>> {
  readonly #create: () => Item;
  #spare: Item | null = null;

  constructor(create: () => Item) {
    this.#create = create;
  }

  take(): Item {
    const item = this.#spare ?? this.#create();
    this.#spare = item.next;
    item.next = null;
    return item;
  }

  give(item: Item): void {
    item.next = this.#spare;
    this.#spare = item;
  }
}

/** A queue whose items come from a shared pool, so that an idle queue pair holds no memory. */
export class LinkedQueue<Item extends Linked<Item>> {
  readonly #pool: Pool<Item>;
  #oldest: Item | null = null;
  #newest: Item | null = null;
  #size = 0;

  constructor(pool: Pool<Item>) {
    this.#pool = pool;
  }

  get size(): number {
    return this.#size;
  }

  get oldest(): Item | null {
    return this.#oldest;
  }

  /** Adds an item, for the caller to fill. */
  push(): Item {
    const item = this.#pool.take();
    if (this.#newest === null) this.#oldest = item;
    else this.#newest.next = item;
    this.#newest = item;
    this.#size++;
    return item;
  }

  /** Removes the oldest item. It stays intact until the next `push` on any queue of the pool. */
  shift(): Item | null {
    const item = this.#oldest;
    if (item === null) return null;
    this.#oldest = item.next;
    if (--this.#size === 0) this.#newest = null;
    this.#pool.give(item);
    return item;
  }
}
