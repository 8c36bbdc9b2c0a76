// What Microsoft's compiler reads differently from clang for wasm64, and no flag or macro can mend.
import { closerOf, refuse, type Token } from "./tokens.ts";

const INLINE = new Set(["inline", "__inline", "_inline", "__inline__", "__forceinline"]);
const ATTRIBUTES = new Set(["__attribute__", "__declspec"]);
const TYPE_WORDS = new Set(["long", "int", "unsigned", "signed", "const", "volatile", "double"]);
const LONG_LITERAL = /^(0[xX][\da-fA-F]+|0[bB][01]+|\d+)(?:[lL]([uU]?)|([uU])[lL])$/;
const LOOPS = new Set(["for", "while", "do", "switch"]);

export function translateDialect(tokens: readonly Token[]): void {
  narrowLongs(tokens);
  // clang 14 ignores -fshort-wchar for WebAssembly.
  for (const token of tokens) token.text = token.text.replace(/^L(?=["'])/, "u");
  shareInlines(tokens);
  // From the last, so that an inner block has taken its own `__leave`.
  for (let index = tokens.length - 1; index >= 0; index--)
    if (tokens[index]?.text === "__try") replaceTry(tokens, index);
}

/** A `long` has 32 bits on Windows, and so has a literal such as `1UL`. */
function narrowLongs(tokens: readonly Token[]): void {
  for (let start = 0, end = 0; start < tokens.length; start = end + 1) {
    for (end = start; TYPE_WORDS.has(tokens[end]?.text ?? ""); ) end++;
    const type = tokens.slice(start, end);
    const has = (word: string): boolean => type.some(({ text }) => text === word);
    const [long, second] = type.filter(({ text }) => text === "long");
    if (long && !second) long.text = has("int") || has("double") ? "" : "int";
  }
  for (const token of tokens) token.text = token.text.replace(LONG_LITERAL, "$1$2$3");
}

/** Any number of files may define an inline function, and none need define it otherwise. */
function shareInlines(tokens: readonly Token[]): void {
  const statics = new Set<string>();
  let words: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (ATTRIBUTES.has(token.text)) index = closerOf(tokens, index + 1);
    else if (token.text === "(") {
      const name = words.at(-1)?.text ?? "";
      if (words.some(({ text }) => text === "static")) statics.add(name);
      for (const word of words)
        if (INLINE.has(word.text)) word.text = statics.has(name) ? "" : "__attribute__((weak))";
      index = closerOf(tokens, index);
      words = [];
    } else if (token.text === "{" || token.text === ";") {
      if (token.text === "{") index = closerOf(tokens, index);
      words = [];
    } else words.push(token);
  }
}

/** Nothing here raises an exception, so a handler never runs, and a `__finally` block always does. */
function replaceTry(tokens: readonly Token[], start: number): void {
  const at = (index: number): Token =>
    tokens[index] ?? refuse(tokens[start] as Token, "__try is not finished.");
  const bodyEnd = closerOf(tokens, start + 1);
  const keyword = at(bodyEnd + 1);
  const isFinally = keyword.text === "__finally";
  if (!isFinally && keyword.text !== "__except")
    refuse(keyword, "__except or __finally must follow __try.");
  const label = `NdkpiLeave${start}`;
  const body = tokens.slice(start + 2, bodyEnd);
  if (isFinally) refuseJumpsOut(body);

  for (const token of body) if (token.text === "__leave") token.text = `goto/**/${label}`;
  const end = closerOf(tokens, isFinally ? bodyEnd + 2 : closerOf(tokens, bodyEnd + 2) + 1);
  // Neither new brace is a token of its own, so the brackets of an outer block still pair.
  at(start).text = "{ ";
  keyword.text = `${label}:; ${isFinally ? "" : "if (0) if"}`;
  at(end + 1).gap = ` }${at(end + 1).gap}`;
}

function refuseJumpsOut(body: readonly Token[]): void {
  let loopEnd = -1;
  for (const [index, token] of body.entries()) {
    const { text } = token;
    if (LOOPS.has(text)) loopEnd = Math.max(loopEnd, endOfLoop(body, index));
    const isLabel = (other: Token, at: number): boolean =>
      other.text === body[index + 1]?.text && body[at + 1]?.text === ":";
    const leaves =
      text === "return" ||
      (text === "goto" && !body.some(isLabel)) ||
      ((text === "break" || text === "continue") && index > loopEnd);
    if (leaves)
      refuse(token, `ndkpi cannot run a __finally block on the way out by "${text}". Use __leave.`);
  }
}

function endOfLoop(tokens: readonly Token[], start: number): number {
  const first = tokens[start]?.text === "do" ? start + 1 : closerOf(tokens, start + 1) + 1;
  const next = tokens.findIndex(
    ({ text }, index) => index >= first && (text === "{" || text === ";"),
  );
  return tokens[next]?.text === "{" ? closerOf(tokens, next) : next;
}
