import type { Driver } from "../driver/driver.ts";
import { Adapter } from "../objects/adapter.ts";

/** Whether NDK is enabled on an adapter, and who hears when it is disabled. */
export class NdkState {
  readonly #driver: Driver;
  readonly #listeners = new Set<() => void>();
  #enabled = true;

  constructor(driver: Driver) {
    this.#driver = driver;
  }

  get enabled(): boolean {
    return this.#enabled;
  }

  /** Open objects go on working: it is their consumer that must close them. */
  set(enabled: boolean): void {
    const disables = this.#enabled && !enabled;
    this.#enabled = enabled;
    if (!disables) return;
    // A driver must not raise the event from inside the request.
    for (const listener of this.#listeners)
      this.#driver.machine.processors.queueWork(0, 0, () => {
        if (this.#listeners.has(listener)) listener();
      });
  }

  listen(listener: () => void): () => void {
    const own = (): void => listener();
    this.#listeners.add(own);
    return () => void this.#listeners.delete(own);
  }

  describeWaits(): string[] {
    if (this.#enabled) return [];
    const open = this.#driver.objects.filter((object) => object instanceof Adapter);
    return open.map(
      ({ label }) => `NDK is disabled, and NetEventNDKDisable waits for ${label} to be closed`,
    );
  }
}
