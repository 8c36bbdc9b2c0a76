// What Microsoft's compiler reads differently from clang for wasm64, and no flag or macro can mend.
import { translateExceptions } from "./exceptions.ts";
import { closerOf, type Token } from "./tokens.ts";

const INLINE = new Set(["inline", "__inline", "_inline", "__inline__", "__forceinline"]);
const ATTRIBUTES = new Set(["__attribute__", "__declspec"]);
const TYPE_WORDS = new Set(["long", "int", "unsigned", "signed", "const", "volatile", "double"]);
const LONG_LITERAL = /^(0[xX][\da-fA-F]+|0[bB][01]+|\d+)(?:[lL]([uU]?)|([uU])[lL])$/;
const PAGEABLE = /^\s*#\s*pragma\s+alloc_text\s*\(\s*"?PAGE"?\s*,(.*)\)/gm;
/** The prefix that each name for the function's own name has as a string literal. */
const OWN_NAMES: Readonly<Record<string, string>> = {
  __FUNCTION__: "",
  __FUNCSIG__: "",
  __FUNCTIONW__: "u",
  L__FUNCTION__: "u",
};

/** A declaration or a definition of a function, at the top level. */
interface Declared {
  readonly name: string;
  /** What comes before its parameters. */
  readonly words: readonly Token[];
  /** From brace to brace; empty for a declaration. */
  readonly body: readonly Token[];
}

/** `source` is the text of the tokens, which still has its pragmas. */
export function translateDialect(tokens: readonly Token[], source: string): void {
  narrowLongs(tokens);
  // clang 14 ignores -fshort-wchar for WebAssembly.
  for (const token of tokens) token.text = token.text.replace(/^L(?=["'])/, "u");
  const functions = functionsIn(tokens);
  shareInlines(functions);
  spellOwnNames(functions);
  guardPageable(functions, source);
  translateExceptions(tokens);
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

function functionsIn(tokens: readonly Token[]): Declared[] {
  const functions: Declared[] = [];
  let words: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (ATTRIBUTES.has(token.text)) index = closerOf(tokens, index + 1);
    else if (token.text === "(" || token.text === "{" || token.text === ";") {
      if (token.text !== ";") index = closerOf(tokens, index);
      const bodyEnd = tokens[index + 1]?.text === "{" ? closerOf(tokens, index + 1) : index;
      if (token.text === "(")
        functions.push({
          name: words.at(-1)?.text ?? "",
          words,
          body: tokens.slice(index + 1, bodyEnd + 1),
        });
      words = [];
    } else words.push(token);
  }
  return functions;
}

/** Any number of files may define an inline function, and none need define it otherwise. */
function shareInlines(functions: readonly Declared[]): void {
  const statics = new Set<string>();
  for (const { name, words } of functions) {
    if (words.some(({ text }) => text === "static")) statics.add(name);
    for (const word of words)
      if (INLINE.has(word.text)) word.text = statics.has(name) ? "" : "__attribute__((weak))";
  }
}

/** `__FUNCTION__` is a string literal, and so joins those beside it. */
function spellOwnNames(functions: readonly Declared[]): void {
  for (const { name, body } of functions)
    for (const token of body)
      if (Object.hasOwn(OWN_NAMES, token.text)) token.text = `${OWN_NAMES[token.text]}"${name}"`;
}

/** A function in the section PAGE may be paged out, whether or not it says so with PAGED_CODE. */
function guardPageable(functions: readonly Declared[], source: string): void {
  const pageable = new Set(
    [...source.matchAll(PAGEABLE)].flatMap(([, names]) => names?.match(/\w+/g) ?? []),
  );
  for (const { name, body } of functions) {
    const [, first] = body;
    const saysSo = body.some(({ text }) => text === "NdkpiPagedCode");
    if (first && pageable.has(name) && !saysSo) first.gap = ` NdkpiPagedCode();${first.gap}`;
  }
}
