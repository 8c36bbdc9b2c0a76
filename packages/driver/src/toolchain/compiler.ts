import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { cached } from "./cache.ts";
import { translateDialect } from "./dialect.ts";
import { COMMON_FLAGS, COMPILE_FLAGS, PREDEFINED } from "./flags.ts";
import type { Overlay } from "./overlay.ts";
import { type Token, textOf, tokensOf } from "./tokens.ts";
import { type Outcome, runTool, type Tools } from "./tools.ts";

/** What became of one C file. */
export interface Unit {
  readonly file: string;
  readonly object: string | null;
  /** The compiler's messages, if there is no object. */
  readonly errors: string;
  readonly missingHeaders: readonly string[];
  /** Functions that a file with errors calls without a declaration. */
  readonly undeclared: readonly string[];
  readonly tokens: readonly Token[];
}

const MISSING_HEADER = /fatal error: '(.+)' file not found/;
const UNDECLARED = /(?:implicit declaration of|call to undeclared) function '(\w+)'/g;
const FIRST_ERROR = /(\d+):\d+: error: (.*)/;
/** Lets clang read the source itself, to show an error in the text that its author wrote. */
const STAND_INS = [
  "__try=",
  "__except(...)=if(0)",
  "__finally=",
  "__leave=",
  "NdkpiCause=0",
  '__FUNCTION__=""',
];

/** Compiles C files to objects in a scratch folder. */
export class Compiler {
  readonly #tools: Tools;
  readonly #overlay: Overlay;
  readonly #searchFlags: readonly string[];
  #unitCount = 0;

  constructor(tools: Tools, overlay: Overlay, ownFolder: string) {
    this.#tools = tools;
    this.#overlay = overlay;
    const folders = [...overlay.includeFolders, ownFolder];
    this.#searchFlags = [...overlay.save(), ...folders.flatMap((folder) => ["-I", folder])];
  }

  async compile(file: string, defines: Readonly<Record<string, string>>): Promise<Unit> {
    const stem = join(this.#overlay.scratch, `unit${this.#unitCount++}`);
    const reading = [
      ...this.#searchFlags,
      ...["-I", stem],
      ...Object.entries({ ...PREDEFINED, ...defines }).map(([name, value]) => `-D${name}=${value}`),
      ...["-x", "c", file],
    ];
    const { missingHeaders, outcome } = await this.#preprocess(reading, stem);
    if (!outcome.succeeded)
      return {
        file,
        object: null,
        errors: outcome.output,
        missingHeaders,
        undeclared: [],
        tokens: [],
      };

    const source = await readFile(`${stem}.i`, "utf8");
    const tokens = tokensOf(source, (path) => this.#overlay.trueNameOf(path));
    translateDialect(tokens, source);
    const text = textOf(tokens);
    const translated = ["-x", "cpp-output", `${stem}.i`];
    let errors = "";
    const object = await cached(
      [this.#tools.version, COMMON_FLAGS, COMPILE_FLAGS, text].join("\n"),
      async () => {
        await writeFile(`${stem}.i`, text);
        const { succeeded, output } = await this.#clang([
          ...COMPILE_FLAGS,
          "-c",
          ...translated,
          "-o",
          `${stem}.o`,
        ]);
        errors = output;
        return succeeded ? readFile(`${stem}.o`) : null;
      },
    );
    if (!object)
      return {
        file,
        object,
        missingHeaders,
        tokens,
        ...(await this.#explain(errors, reading, translated)),
      };
    await writeFile(`${stem}.o`, object);
    return { file, object: `${stem}.o`, errors: "", missingHeaders, undeclared: [], tokens };
  }

  /** Puts an empty file in the place of each missing header, so that the others are found too. */
  async #preprocess(
    reading: readonly string[],
    stem: string,
  ): Promise<{ missingHeaders: string[]; outcome: Outcome }> {
    const missingHeaders: string[] = [];
    for (;;) {
      const outcome = await this.#clang(["-E", ...reading, "-o", `${stem}.i`]);
      const missing = MISSING_HEADER.exec(outcome.output)?.[1];
      if (!missing || missingHeaders.includes(missing)) return { missingHeaders, outcome };
      missingHeaders.push(missing);
      const standIn = join(stem, missing.replaceAll("\\", "/"));
      if (!standIn.startsWith(stem))
        return { missingHeaders, outcome: { succeeded: false, output: "" } };
      await mkdir(dirname(standIn), { recursive: true });
      await writeFile(standIn, "");
    }
  }

  async #explain(
    errors: string,
    reading: readonly string[],
    translated: readonly string[],
  ): Promise<Pick<Unit, "errors" | "undeclared">> {
    const [original, warned] = await Promise.all([
      this.#clang(["-fsyntax-only", ...STAND_INS.map((macro) => `-D${macro}`), ...reading]),
      this.#clang([
        "-fsyntax-only",
        "-ferror-limit=0",
        "-Wimplicit-function-declaration",
        ...translated,
      ]),
    ]);
    const firstOf = (output: string): string | undefined => FIRST_ERROR.exec(output)?.[1];
    const agree = !original.succeeded && firstOf(original.output) === firstOf(errors);
    return {
      errors: agree ? original.output : errors,
      undeclared: [...warned.output.matchAll(UNDECLARED)].map(([, name]) => name as string),
    };
  }

  #clang(flags: readonly string[]): Promise<Outcome> {
    return runTool(this.#tools.clang, [...COMMON_FLAGS, ...flags]);
  }
}
