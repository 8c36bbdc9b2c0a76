import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { isAbsolute, join, relative, resolve } from "node:path";
import { type Image, imageOf, type StackFrame } from "../wasm/image.ts";
import { DRIVER_BYTES } from "../wasm/layout.ts";
import { type LinkedModule, readModule, UnsupportedCode } from "../wasm/module.ts";
import { Compiler, type Unit } from "./compiler.ts";
import { BuildError, describeMissing } from "./errors.ts";
import { LINK_FLAGS } from "./flags.ts";
import { Overlay } from "./overlay.ts";
import { kindOf, sourcesIn } from "./sources.ts";
import { closerOf } from "./tokens.ts";
import { findTools, runTool, type Tools } from "./tools.ts";

export interface Recipe {
  readonly files: readonly string[];
  readonly includes: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  /** Holds the headers in `include`, and the kernel's C part in `lib`. */
  readonly shimFolder: string;
}

export interface Build {
  readonly image: Image;
  /** The C files, as the user named them. */
  readonly files: readonly string[];
  /** Of all that ntstatus.h has, beside those of NDKPI. */
  readonly statusNames: ReadonlyMap<number, string>;
  /** The frame with its file's name as the user knows it. Null if it is not in the user's code. */
  usersFrame(frame: StackFrame): StackFrame | null;
}

const UNDEFINED = /undefined symbol: (\S+)/g;

export async function build(recipe: Recipe): Promise<Build> {
  const sources = sourcesIn(recipe.files);
  const absent = recipe.includes.find((folder) => kindOf(folder) !== "folder");
  if (absent !== undefined) throw new BuildError(`${absent}: There is no such folder of headers.`);
  const tools = await findTools();
  const scratch = await mkdtemp(join(tmpdir(), "ndkpi-build-"));
  try {
    const units = await compileAll(tools, scratch, [...sources.keys()], recipe);
    const image = imageOf(
      await link(tools, scratch, units, await kernelRoutinesIn(recipe.shimFolder)),
    );
    if ((image.symbols.get("__data_end") as number) > DRIVER_BYTES / 2)
      throw new BuildError(
        `The driver's variables take more than ${DRIVER_BYTES / 2 ** 21} MiB, which is the limit.`,
      );
    const usersFrame = (frame: StackFrame): StackFrame | null => {
      const path = resolve(frame.file);
      if (frame.line === 0 || isWithin(recipe.shimFolder, path)) return null;
      return {
        ...frame,
        file: sources.get(path) ?? (isWithin(".", path) ? relative(".", path) : path),
      };
    };
    return {
      image,
      files: [...sources.values()],
      statusNames: await statusNamesIn(recipe.shimFolder),
      usersFrame,
    };
  } catch (error) {
    if (!(error instanceof UnsupportedCode)) throw error;
    throw new BuildError(`The driver is not plain C, and cannot be run: ${error.message}.`);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** What the kernel's TypeScript part defines: the driver may import these, and nothing else. */
export async function kernelRoutinesIn(shimFolder: string): Promise<string[]> {
  const header = await readFile(join(shimFolder, "include", "wdm", "primitives.h"), "utf8");
  return [...header.matchAll(/^NDKPI_PRIMITIVE .*?(\w+)\(/gm)].map(([, name]) => name as string);
}

async function statusNamesIn(shimFolder: string): Promise<Map<number, string>> {
  const header = await readFile(join(shimFolder, "include", "ntstatus.h"), "utf8");
  const statuses = [...header.matchAll(/(STATUS_\w+) .*(0x\w+)/g)];
  return new Map(statuses.map(([, name, code]) => [Number(code), name as string]));
}

function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return !steps.startsWith("..") && !isAbsolute(steps);
}

/** The kernel's unit comes last, so that the driver's own definition of a function wins. */
async function compileAll(
  tools: Tools,
  scratch: string,
  files: readonly string[],
  { includes, defines, shimFolder }: Recipe,
): Promise<Unit[]> {
  const headers = join(shimFolder, "include");
  const overlay = new Overlay(
    scratch,
    includes.map((folder) => resolve(folder)),
    headers,
  );
  for (const file of files) overlay.follow(file);
  const compiler = new Compiler(tools, overlay, headers);
  const jobs = [
    ...files.map((file) => () => compiler.compile(file, defines)),
    () => compiler.compile(join(shimFolder, "lib", "kernel.c"), {}),
  ].entries();

  const units: Unit[] = [];
  const work = async (): Promise<void> => {
    for (const [index, job] of jobs) units[index] = await job();
  };
  // All must end before the scratch folder is removed.
  const outcomes = await Promise.allSettled(Array.from({ length: availableParallelism() }, work));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return units;
}

async function link(
  { linker }: Tools,
  scratch: string,
  units: readonly Unit[],
  routines: readonly string[],
): Promise<LinkedModule> {
  const [allowed, output] = [join(scratch, "kernel.txt"), join(scratch, "driver.wasm")];
  await writeFile(allowed, routines.join("\n"));
  const objects = units.flatMap(({ object }) => object ?? []);
  const linked = await runTool(linker, [
    ...LINK_FLAGS,
    `--allow-undefined-file=${allowed}`,
    ...objects,
    "-o",
    output,
  ]);
  const module = linked.succeeded ? readModule(await readFile(output)) : null;

  const unlinked = new Set(units.filter(({ object }) => !object));
  const symbols = [
    ...[...linked.output.matchAll(UNDEFINED)].map(([, name]) => name as string),
    // An attribute can ask for an import that the linker does not question.
    ...(module?.imports ?? []),
    ...units.flatMap(({ undeclared }) => undeclared),
  ].filter(
    (name) =>
      !routines.includes(name) &&
      !(unlinked.size > 0 && units.some((unit) => mayDefine(unit, name))),
  );
  const problems = [
    describeMissing(
      units.flatMap(({ missingHeaders }) => missingHeaders),
      symbols.filter((name) => name !== "DriverEntry"),
    ),
    symbols.includes("DriverEntry")
      ? "None of these files defines DriverEntry. Give all of the driver's C files, and check that it is not static."
      : "",
    // An error in a header comes once from each file that includes it.
    ...new Map(
      [...unlinked].map(({ errors }) => [errors.match(/.*error: .*/g)?.join(), errors.trimEnd()]),
    ).values(),
  ].filter(Boolean);
  if (module && problems.length === 0) return module;
  throw new BuildError(problems.join("\n") || withSourceNames(linked.output.trimEnd(), units));
}

/** For a file that did not compile, only its text can say what it defines. */
function mayDefine({ object, tokens }: Unit, name: string): boolean {
  if (!object && tokens.length === 0) return true;
  const isDefinition = (index: number): boolean =>
    tokens[index + 1]?.text === "("
      ? tokens[closerOf(tokens, index + 1) + 1]?.text === "{"
      : !object;
  return tokens.some(({ text }, index) => text === name && isDefinition(index));
}

function withSourceNames(output: string, units: readonly Unit[]): string {
  return units.reduce((text, { object, file }) => text.replaceAll(object as string, file), output);
}
