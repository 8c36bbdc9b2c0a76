import type { Counts } from "../measurement/result.ts";
import { inWords } from "../numbers/words.ts";

/** Microsoft's "Guidelines for Writing DPC Routines". */
export const DPC_GUIDELINE_NS = 100_000;

// Bug check 0x133 has no stated defaults. These are its page's examples, at 15.625 ms a tick.
const ONE_DPC_WATCHDOG_NS = 20e9;
const DISPATCH_WATCHDOG_NS = 120e9;

export function longDpcWarnings({ longestDpcNs, longestDispatchNs }: Counts): string[] {
  const [dpcNs, dispatchNs] = [longestDpcNs ?? 0, longestDispatchNs ?? 0];
  const watchdog = "Windows' DPC watchdog would stop the machine with bug check 0x133";
  const warnings: string[] = [];
  if (dpcNs > DPC_GUIDELINE_NS) {
    const crash =
      dpcNs > ONE_DPC_WATCHDOG_NS
        ? ` Past about ${inWords(ONE_DPC_WATCHDOG_NS)}, ${watchdog}.`
        : "";
    warnings.push(
      `The longest DPC runs for ${inWords(dpcNs)}, and Microsoft advises at most ${inWords(DPC_GUIDELINE_NS)}.${crash} Have each DPC take fewer completions, as --dpc-budget does.`,
    );
  }
  if (dispatchNs > DISPATCH_WATCHDOG_NS) {
    warnings.push(
      `One CPU stays at DISPATCH_LEVEL for ${inWords(dispatchNs)}. Past about ${inWords(DISPATCH_WATCHDOG_NS)}, ${watchdog}. A DPC budget does not prevent that: move work to a thread, or spread it over more CPUs.`,
    );
  }
  return warnings;
}
