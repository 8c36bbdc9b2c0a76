import { BuildError } from "./errors.ts";

/** A token of preprocessed C. Changing `text` changes the code, and moves no line. */
export interface Token {
  text: string;
  /** The white space and the directives before it. */
  gap: string;
  readonly file: string;
  readonly line: number;
}

const LITERAL = /(?:u8|[LuU])?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/;
const NUMBER = /\.?\d(?:[eEpP][+-]|[\w.])*/;
const PIECE = new RegExp(`(\\s*)(${LITERAL.source}|${NUMBER.source}|[\\w$]+|\\S)`, "g");
const LINE_MARKER = /^#(?:line)? (\d+) "(.*)"/;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Each line marker is written again with the file's `trueName`. Pragmas are dropped, but for `pack`. */
export function tokensOf(source: string, trueName: (path: string) => string): Token[] {
  const tokens: Token[] = [];
  let [gap, file, line] = ["", "", 1];
  for (const row of source.split(/\r?\n/)) {
    const marker = LINE_MARKER.exec(row);
    if (marker) {
      file = trueName(unescaped(marker[2] as string));
      line = Number(marker[1]) - 1;
      gap += `# ${marker[1]} "${file.replace(/["\\]/g, "\\$&")}"`;
    } else if (/^\s*#\s*pragma\s+pack\b/.test(row)) gap += row;
    else if (!/^\s*#/.test(row))
      for (const [, space, text] of row.matchAll(PIECE)) {
        tokens.push({ text: text as string, gap: gap + space, file, line });
        gap = "";
      }
    gap += "\n";
    line++;
  }
  return tokens;
}

export function textOf(tokens: readonly Token[]): string {
  return `${tokens.map(({ gap, text }) => gap + text).join("")}\n`;
}

/** The index of the bracket that closes the one at `open`. The last index, if none does. */
export function closerOf(tokens: readonly Token[], open: number): number {
  const opener = tokens[open]?.text ?? "";
  for (let [index, depth] = [open, 0]; index < tokens.length; index++) {
    const { text } = tokens[index] as Token;
    if (text === opener) depth++;
    if (text === CLOSERS[opener] && --depth === 0) return index;
  }
  return tokens.length - 1;
}

export function refuse({ file, line }: Token, why: string): never {
  throw new BuildError(`${file}:${line}: error: ${why}`);
}

/** clang writes each byte of a name that is not ASCII in octal. */
function unescaped(name: string): string {
  const bytes = Buffer.from(name)
    .toString("latin1")
    .replace(/\\([0-7]{3}|.)/g, (_, escaped: string) =>
      escaped.length === 3 ? String.fromCharCode(Number.parseInt(escaped, 8)) : escaped,
    );
  return Buffer.from(bytes, "latin1").toString();
}
