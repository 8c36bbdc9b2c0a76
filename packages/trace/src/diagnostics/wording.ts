import { MAX_LISTED_NAMES, MAX_QUOTED_LENGTH } from "./limits.ts";

const SHOWN_NAME_LENGTH: number = 200;

/** Keeps text from moving a terminal's cursor or reversing its direction. */
export function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (control) => `\\u{${(control.codePointAt(0) as number).toString(16)}}`,
  );
}

/** Text from a file, made short and safe for a message. */
export function quote(text: string): string {
  const ellipsis = text.length > MAX_QUOTED_LENGTH ? "…" : "";
  return `"${escapeControls(text.slice(0, MAX_QUOTED_LENGTH))}${ellipsis}"`;
}

/** A name from a file, made safe, and cut only if it is very long. */
export function shownName(name: string): string {
  return escapeControls(name.slice(0, SHOWN_NAME_LENGTH));
}

/** The first few of some names from a file. */
export function listed(names: readonly string[]): string {
  const more = names.length > MAX_LISTED_NAMES ? ", …" : "";
  return names.slice(0, MAX_LISTED_NAMES).map(quote).join(", ") + more;
}

/** "1 line", "2,500 lines". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
