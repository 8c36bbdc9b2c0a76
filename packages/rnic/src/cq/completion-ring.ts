import type { NDK_RESULT, NDK_RESULT_EX } from "@ndkpi/types";
import { Ring } from "../collections/ring.ts";

export interface Entry extends NDK_RESULT_EX {
  placedNs: number;
}

/** The entries of a CQ, oldest first, each with the time when it was placed. */
export class CompletionRing {
  readonly #entries = new Ring<Entry>(blankEntry);

  get size(): number {
    return this.#entries.size;
  }

  push(result: NDK_RESULT_EX, placedNs: number): void {
    const entry = this.#entries.push();
    entry.placedNs = placedNs;
    copyBasic(result, entry);
    copyExtended(result, entry);
  }

  /** Moves the oldest `count` entries into `results`, and their times into `placedNs`. */
  take(results: NDK_RESULT[], count: number, extended: boolean, placedNs: Float64Array): void {
    const entries = this.#entries;
    for (let index = 0; index < count; index++) {
      const entry = entries.at(index);
      placedNs[index] = entry.placedNs;
      results[index] ??= {} as NDK_RESULT;
      const target = results[index] as NDK_RESULT_EX;
      copyBasic(entry, target);
      if (extended) copyExtended(entry, target);
    }
    entries.drop(count);
  }
}

export function blankEntry(): Entry {
  return {
    placedNs: 0,
    Status: 0,
    BytesTransferred: 0,
    QPContext: undefined,
    RequestContext: undefined,
    Type: 0,
    ProviderErrorCode: 0,
    TypeSpecificCompletionOutput: 0,
  };
}

function copyBasic(from: NDK_RESULT, to: NDK_RESULT): void {
  to.Status = from.Status;
  to.BytesTransferred = from.BytesTransferred;
  to.QPContext = from.QPContext;
  to.RequestContext = from.RequestContext;
}

function copyExtended(from: NDK_RESULT_EX, to: NDK_RESULT_EX): void {
  to.Type = from.Type;
  to.ProviderErrorCode = from.ProviderErrorCode;
  to.TypeSpecificCompletionOutput = from.TypeSpecificCompletionOutput;
}
