import type { Progress } from "@ndkpi/experiment";
import { whole } from "../notation/numbers.ts";
import { printAside } from "./print.ts";
import { exitCleanlyOnSignals } from "./signals.ts";

/** A search that ends sooner than this shows nothing. */
const QUIET_MS = 300;

/** Shows a search's progress on a terminal's one line, and wipes it however the search ends. */
export async function withProgress<T>(
  search: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  exitCleanlyOnSignals();
  if (!process.stderr.isTTY) return search();

  let shown = "";
  let nextMs = performance.now() + QUIET_MS;
  const show = (text: string): void => {
    printAside(`\r${text.padEnd(shown.length)}\r`);
    shown = text;
  };
  const wipe = (): void => show("");
  process.on("exit", wipe);
  try {
    return await search(({ done, total }) => {
      if (performance.now() < nextMs) return;
      nextMs = performance.now() + QUIET_MS / 3;
      show(`Searching: step ${whole(done)} of ${whole(total)}. Ctrl-C stops.`);
    });
  } finally {
    process.off("exit", wipe);
    wipe();
  }
}
