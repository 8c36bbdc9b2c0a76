import type { NDK_LOGICAL_ADDRESS_MAPPING } from "@ndkpi/types";
import type { Memory } from "../machine/memory.ts";
import { NDK_LOGICAL_ADDRESS_MAPPING_LAYOUT } from "./interface.generated.ts";

const { offsets } = NDK_LOGICAL_ADDRESS_MAPPING_LAYOUT;
/** So that neither NULL nor a small number is taken for a context. */
const FIRST_CONTEXT = 0xffff_a000_0000_0000n;

/** The provider's context is no number, so the driver's structure holds a number that stands for it. */
export class Mappings {
  readonly #memory: Memory;
  readonly #byContext = new Map<bigint, NDK_LOGICAL_ADDRESS_MAPPING>();

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  write(address: number, lam: NDK_LOGICAL_ADDRESS_MAPPING): void {
    const memory = this.#memory;
    const context = FIRST_CONTEXT + BigInt(this.#byContext.size);
    this.#byContext.set(context, lam);
    memory.setUint64(address + offsets.AdapterContext, context);
    memory.setUint32(address + offsets.AdapterPageCount, lam.AdapterPageCount);
    for (const [index, page] of lam.AdapterPageArray.entries())
      memory.setUint64(address + offsets.AdapterPageArray + 8 * index, page);
  }

  /** One that was never built is read as empty, for the verifier to report. */
  read(address: number): NDK_LOGICAL_ADDRESS_MAPPING {
    return (
      this.#byContext.get(this.#memory.uint64(address + offsets.AdapterContext)) ?? emptyMapping()
    );
  }
}

export function emptyMapping(): NDK_LOGICAL_ADDRESS_MAPPING {
  return { AdapterContext: null, AdapterPageCount: 0, AdapterPageArray: [] };
}
