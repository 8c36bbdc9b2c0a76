import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { marked } from "marked";
import { ROOT } from "../../scripts/workspaces.js";

/**
 * A page's programs and `npx ndkpi` commands, in order. After its language, a block may say
 * `file=NAME` to be saved under that name for later blocks, and `fails` if it must fail. Blocks
 * of `text output` hold lines that the example before them must print; "…" stands for others.
 */
export function examplesOn(path) {
  const blocks = marked.lexer(readFileSync(path, "utf8")).filter(({ type }) => type === "code");
  return blocks.flatMap(({ lang = "", text }, index) => {
    const [language, ...notes] = lang.split(" ");
    const later = blocks.slice(index + 1);
    const outputs = later.slice(
      0,
      [...later, {}].findIndex(({ lang }) => lang !== "text output"),
    );
    const example = {
      fails: notes.includes("fails"),
      prints: outputs.flatMap(({ text }) => text.split("\n")).filter(isPrinted),
    };
    const file = notes.find((note) => note.startsWith("file="))?.slice("file=".length);
    if (language === "sh") return commandsIn(text).map((command) => ({ ...example, ...command }));
    if (language !== "ts" && language !== "js") return file ? [{ file, text }] : [];
    return [{ ...example, file: file ?? `example-${index}.m${language}`, text, isProgram: true }];
  });
}

export function pageName(path) {
  return relative(ROOT, path);
}

const isPrinted = (line) => !["", "…"].includes(line.trim());

/** A command that follows another tool's needs that tool's recording, and cannot run here. */
function commandsIn(text) {
  const lines = text.split("\n").map((line) => line.replace(/\s+#.*/, ""));
  if (!lines.every((line) => /^np[mx] /.test(line))) return [];
  return lines
    .filter((line) => line.startsWith("npx ndkpi "))
    .map((line) => line.split(" > "))
    .map(([words, savedAs]) => ({ command: words.split(/\s+/), savedAs }));
}
