import type { Analysis } from "@ndkpi/trace";
import { jsonText, printText } from "../../output/print.ts";

const SOURCES_AT_ONCE: number = 64;
/** Only the object's own key has this indent, and no string holds a line break. */
const LIST_START: string = '\n  "sources": [';
const LIST_END: string = "\n  ]";

/** Prints what `printJson` would, in pieces. As one text, thousands of sources take 150 MB. */
export function printAnalysisJson(analysis: Analysis): void {
  const { sources } = analysis;
  const [before, after] = jsonText({ ...analysis, sources: [] }).split(`${LIST_START}]`);
  for (let at = 0; at < sources.length; at += SOURCES_AT_ONCE) {
    const text = jsonText({ sources: sources.slice(at, at + SOURCES_AT_ONCE) });
    const items = text.slice(text.indexOf("[") + 1, text.lastIndexOf(LIST_END));
    const isLast = at + SOURCES_AT_ONCE >= sources.length;
    printText((at === 0 ? before + LIST_START : ",") + items + (isLast ? LIST_END + after : ""));
  }
}
