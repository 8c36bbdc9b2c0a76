import type { NdkHost } from "@ndkpi/types";
import type { Resource } from "../resources/resource.ts";

/** How long a region's close may pend before a window is blamed for it. */
const PATIENCE_NS = 1_000_000_000;

interface FormerWindow extends Resource {
  /** Whether its latest request bound it somewhere. */
  readonly isInUse: boolean;
}

/**
 * The windows that were told to leave a region. Such a request can fail unseen, and its window
 * would then hold the region's close for ever.
 */
export class FormerWindows {
  readonly #windows = new Set<FormerWindow>();

  add(window: FormerWindow): void {
    this.#windows.delete(window);
    this.#windows.add(window);
  }

  delete(window: FormerWindow): void {
    this.#windows.delete(window);
  }

  /** Closes the latest that is idle, or else the latest. False if none is left. */
  async closeLikeliest(): Promise<boolean> {
    const windows = [...this.#windows];
    const window = windows.findLast(({ isInUse }) => !isInUse) ?? windows.at(-1);
    await window?.close();
    return window !== undefined;
  }

  /** Waits for the region's close, for a provider that lets a region with a window be deregistered. */
  async outwait(closing: Promise<void>, host: NdkHost): Promise<void> {
    const hasEnded = closing.then(() => true);
    const timeOut = (): Promise<boolean> =>
      new Promise((resolve) => host.after(PATIENCE_NS, () => resolve(false)));
    while (this.#windows.size > 0 && !(await Promise.race([hasEnded, timeOut()])))
      await this.closeLikeliest();
    await closing;
  }
}
