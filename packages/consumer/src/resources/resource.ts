import { STATUS_INVALID_DEVICE_REQUEST } from "@ndkpi/types";
import { NdkError } from "./ndk-error.ts";

/** Queues close first, since their requests may name any memory; then windows, which hold regions. */
export const CLOSING_RANKS = { queuePair: 3, sharedReceiveQueue: 2, window: 1 } as const;

/**
 * Something that must be closed. NDKPI leaves a close pending for as long as a dependent object is
 * open, so closing a resource first closes its dependents, newest first.
 */
export abstract class Resource implements AsyncDisposable {
  /**
   * Among a resource's dependents, a higher rank closes sooner.
   * @internal
   */
  protected readonly closingRank: number = 0;
  /**
   * What a message calls it.
   * @internal
   */
  protected readonly kind: string = "object";
  readonly #dependents = new Set<Resource>();
  readonly #antecedents = new Set<Resource>();
  #closing = false;
  /** Why it was closed, if its user did not ask for that. */
  #reason: NdkError | null = null;
  /** The kind of resource whose close took this one with it, if any. */
  #closedWith: string | null = null;
  #closed: Promise<void> | null = null;
  #settingUp: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(...antecedents: Resource[]) {
    for (const antecedent of antecedents) this.dependOn(antecedent);
  }

  /** True from the moment that `close` is called, on it or on something that it depends on. */
  get closing(): boolean {
    return this.#closing;
  }

  /** Closes it, and all that depends on it. Calling it again does no harm. */
  close(): Promise<void> {
    this.#stopAll(null);
    this.#closed ??= this.#closeInOrder();
    return this.#closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  checkOpen(): this {
    if (!this.#closing) return this;
    if (this.#reason) throw this.#reason;
    const why = this.#closedWith
      ? `, because the ${this.#closedWith} that it depends on was closed`
      : "";
    throw new NdkError(STATUS_INVALID_DEVICE_REQUEST, `The ${this.kind} is closed${why}`);
  }

  /** @internal */
  protected abstract release(): Promise<void>;

  /**
   * Ends loops as soon as a close begins, before they can post to a closed queue pair.
   * @internal
   */
  protected stop(): void {}

  /** @internal */
  protected get reason(): NdkError | null {
    return this.#reason;
  }

  /**
   * Closes it unasked. Every wait and every later call fails with `reason`.
   * @internal
   */
  protected abandon(reason: NdkError): void {
    this.#stopAll(reason);
    void this.close();
  }

  /**
   * Runs the second step of a creation. A close waits for it, and its failure closes the resource.
   * @internal
   */
  protected async setUp(step: () => Promise<void>): Promise<this> {
    try {
      this.checkOpen();
      const done = step();
      this.#settingUp = done.catch(() => {});
      await done;
      return this;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** @internal */
  protected dependOn(antecedent: Resource): void {
    this.#antecedents.add(antecedent);
    antecedent.#dependents.add(this);
    if (!antecedent.#closing) return;
    // Its creation was still pending when the antecedent began to close.
    this.#closing = true;
    this.#reason = antecedent.#reason;
    this.#closedWith = antecedent.#closedWith ?? antecedent.kind;
    queueMicrotask(() => void this.close());
  }

  /** @internal */
  protected letGoOf(antecedent: Resource): void {
    this.#antecedents.delete(antecedent);
    antecedent.#dependents.delete(this);
  }

  #stopAll(reason: NdkError | null, closedWith: string | null = null): void {
    if (this.#closing) return;
    this.#closing = true;
    this.#reason = reason;
    this.#closedWith = closedWith;
    this.stop();
    for (const dependent of this.#dependents) dependent.#stopAll(reason, closedWith ?? this.kind);
  }

  async #closeInOrder(): Promise<void> {
    await this.#settingUp;
    const dependents = [...this.#dependents]
      .reverse()
      .sort((a, b) => b.closingRank - a.closingRank);
    for (const dependent of dependents) await dependent.close();
    await this.release();
    for (const antecedent of this.#antecedents) this.letGoOf(antecedent);
  }
}
