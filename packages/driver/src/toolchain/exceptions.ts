import { closerOf, refuse, type Token } from "./tokens.ts";

/** Turns `__try` blocks into plain C that calls services/exceptions.ts. */
export function translateExceptions(tokens: readonly Token[]): void {
  // From the last, so that an inner block has taken its own `__leave`.
  for (let index = tokens.length - 1; index >= 0; index--)
    if (tokens[index]?.text === "__try") replaceTry(tokens, index);
}

/** No new bracket is a token of its own, so those of an outer block still pair. */
function replaceTry(tokens: readonly Token[], start: number): void {
  const at = (index: number): Token =>
    tokens[index] ?? refuse(tokens[start] as Token, "__try is not finished.");
  const append = (index: number, text: string): void => {
    at(index + 1).gap = text + at(index + 1).gap;
  };
  const bodyEnd = closerOf(tokens, start + 1);
  const keyword = at(bodyEnd + 1);
  const isFinally = keyword.text === "__finally";
  if (!isFinally && keyword.text !== "__except")
    refuse(keyword, "__except or __finally must follow __try.");

  const label = `NdkpiLeave${start}`;
  for (const token of tokens.slice(start, bodyEnd))
    if (token.text === "__leave") token.text = `goto ${label}`;
  at(start).text =
    `{ int NdkpiCause = NdkpiTry(${isFinally ? start : 0}); if (!NdkpiCause) { char NdkpiEnded __attribute__((cleanup(NdkpiEndTry))) = 0;`;
  keyword.text = `${label}: NdkpiEnded = 1; } else ${isFinally ? "{" : "if (0 >="}`;
  const next = closerOf(tokens, bodyEnd + 2);
  if (isFinally) append(next, ` NdkpiEndFinally(${start}); } }`);
  else {
    append(next, ") ExRaiseStatus(NdkpiCause); else");
    append(closerOf(tokens, next + 1), " }");
  }
}
