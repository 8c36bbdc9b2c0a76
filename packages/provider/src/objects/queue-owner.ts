import type { NTSTATUS } from "@ndkpi/types";
import { counted } from "../driver/counted.ts";
import { ProviderObject } from "../driver/provider-object.ts";

/** An object to which requests are posted. It remembers why it refused the latest. */
export abstract class QueueOwner extends ProviderObject {
  #refusal: string | null = null;

  /** Returns `status`. `why` is null where the status says it all. */
  refuse(status: NTSTATUS, why: string | null): NTSTATUS {
    this.#refusal = why && `${this.fullName} refused a request: ${why}`;
    if (this.#refusal) this.driver.onCause(this.#refusal);
    return status;
  }

  override explain(): string | null {
    return this.#refusal;
  }
}

export function describeFull(
  queue: "receive" | "initiator",
  depth: number,
  unpolled: number,
): string {
  const full = `its ${queue} queue of ${depth} is full`;
  return unpolled === 0
    ? `${full} of outstanding requests`
    : `${full}, with ${counted(unpolled, "unpolled completion")}. A request may keep its slot until its completion is polled`;
}
