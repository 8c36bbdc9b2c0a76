import { parse, printParseErrorCode, visit } from "jsonc-parser";
import { Diagnostics } from "../diagnostics/diagnostics.ts";
import { MAX_JSON_BYTES, MAX_JSON_DEPTH } from "../diagnostics/limits.ts";
import { counted, quote } from "../diagnostics/wording.ts";
import { nameOf, type Source, withBytes } from "./bytes.ts";
import { asText, decode } from "./encoding.ts";
import { END_OF_FILE } from "./lines.ts";

const HAND_WRITTEN = { allowTrailingComma: true } as const;

/**
 * Reads a JSON file that a person may have written, such as a profile. It may have comments,
 * a title, trailing commas, and any encoding that a recording may have.
 * @throws InputError if the file cannot be read or is not JSON.
 */
export async function readJson(input: Source, maxBytes: number = MAX_JSON_BYTES): Promise<unknown> {
  const diagnostics = new Diagnostics(nameOf(input));
  const text = withoutRemarks(await readWhole(input, maxBytes, diagnostics));
  if (text.trim() === "") throw diagnostics.error("The file is empty. Write a JSON object in it.");
  check(text, diagnostics);
  return parse(text, [], HAND_WRITTEN);
}

/** Empties `#` comments, and a title above the opening brace. Every line keeps its number. */
function withoutRemarks(text: string): string {
  const lines = text.split(/\r\n?|\n/).map((line) => (/^\s*#(?!.*\*\/)/.test(line) ? "" : line));
  const first = lines.findIndex((line) => /["{[]|\/\*/.test(line));
  if (/^\s*(\{|\/\*)/.test(lines[first] ?? "")) lines.fill("", 0, first);
  return lines.join("\n").replace(END_OF_FILE, "");
}

function readWhole(input: Source, maxBytes: number, diagnostics: Diagnostics): Promise<string> {
  return withBytes(input, diagnostics, async (bytes) => {
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of (await asText(bytes, diagnostics)).chunks) {
      length += chunk.length;
      if (length > maxBytes) {
        throw diagnostics.error(
          `The file is larger than the limit of ${counted(maxBytes, "byte")} for JSON. Check the path.`,
        );
      }
      chunks.push(Buffer.from(chunk));
    }
    return decode(Buffer.concat(chunks));
  });
}

/** `JSON.parse` gives no line for most errors, and lets a repeated key win in silence. */
function check(text: string, diagnostics: Diagnostics): void {
  const keysByDepth: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number): void => {
    if (keysByDepth.push(new Set()) <= MAX_JSON_DEPTH) return;
    throw diagnostics.error(
      `The JSON nests deeper than the limit of ${MAX_JSON_DEPTH} levels. Flatten it.`,
      line + 1,
    );
  };
  const leave = (): void => void keysByDepth.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, _offset, _length, line) {
        const keys = keysByDepth.at(-1) as Set<string>;
        // The parser assigns keys, so this one would replace the object's prototype.
        if (key === "__proto__") {
          throw diagnostics.error(`The key ${quote(key)} is not allowed. Remove it.`, line + 1);
        }
        if (keys.has(key)) {
          throw diagnostics.error(`The key ${quote(key)} appears twice. Keep one.`, line + 1);
        }
        keys.add(key);
      },
      onError(code, offset, length, line) {
        const cause = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        const place = length > 0 ? quote(text.slice(offset, offset + length)) : "the end";
        throw diagnostics.error(
          `This is not valid JSON: ${cause} at ${place}. Correct it.`,
          line + 1,
        );
      },
    },
    HAND_WRITTEN,
  );
}
