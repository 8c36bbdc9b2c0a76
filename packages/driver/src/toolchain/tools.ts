import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { BuildError } from "./errors.ts";

export interface Tools {
  readonly clang: string;
  readonly linker: string;
  /** What clang says of itself. */
  readonly version: string;
}

export interface Outcome {
  readonly succeeded: boolean;
  /** Both output streams. */
  readonly output: string;
}

const OLDEST_LLVM = 14;
/** Where installers put LLVM without adding it to PATH. */
const USUAL_FOLDERS: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: [join(process.env.ProgramFiles ?? "C:\\Program Files", "LLVM", "bin")],
  darwin: ["/opt/homebrew/opt", "/usr/local/opt"].flatMap((root) => [
    `${root}/llvm/bin`,
    `${root}/lld/bin`,
  ]),
};
const HOW_TO_INSTALL = `To run a C driver, install LLVM's clang and lld, version ${OLDEST_LLVM} or later:
  Windows  winget install LLVM.LLVM
  macOS    brew install llvm lld
  Linux    sudo apt install clang lld, or sudo dnf install clang lld
If they are not on PATH, name the two programs in NDKPI_CLANG and NDKPI_WASM_LD.`;

/** Runs a program without a shell. */
export function runTool(program: string, args: readonly string[]): Promise<Outcome> {
  return new Promise((resolve) =>
    execFile(program, args, { maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ succeeded: !error, output: `${stdout}${stderr}` || (error?.message ?? "") }),
    ),
  );
}

export async function findTools(): Promise<Tools> {
  const { NDKPI_CLANG, NDKPI_WASM_LD } = process.env;
  const linkers = NDKPI_WASM_LD ? [NDKPI_WASM_LD] : installed("wasm-ld");
  let problem = NDKPI_CLANG
    ? `NDKPI_CLANG names ${NDKPI_CLANG}, which is not clang.`
    : "clang was not found.";
  for (const clang of NDKPI_CLANG ? [NDKPI_CLANG] : installed("clang")) {
    const [version, targets] = await Promise.all([
      runTool(clang, ["--version"]),
      runTool(clang, ["--print-targets"]),
    ]);
    const major = Number(/clang version (\d+)/.exec(version.output)?.[1]);
    if (Number.isNaN(major)) continue;
    // A linker can read the objects of its own release, and may not read a later one's.
    const sibling = join(dirname(clang), basename(clang).replace("clang", "wasm-ld"));
    const linker =
      linkers.find((path) => path === sibling) ??
      linkers.find((path) => versionIn(path) === major) ??
      linkers[0];
    if (major < OLDEST_LLVM) problem = `${clang} is version ${major}.`;
    else if (!targets.output.includes("wasm64"))
      problem = `${clang} cannot compile to WebAssembly.`;
    else if (!linker || !(await runTool(linker, ["--version"])).succeeded)
      problem = `${linker ?? "wasm-ld"}, lld's linker for WebAssembly, was not found.`;
    else return { clang, linker, version: version.output };
  }
  throw new BuildError(`${problem} ${HOW_TO_INSTALL}`);
}

/** Every copy on PATH. In each folder the plain name comes first, then "NAME-19" and so on down. */
function installed(name: string): string[] {
  const pattern = new RegExp(`^${name}(-\\d+)?(\\.exe)?$`, "i");
  const folders = [
    ...(process.env.PATH ?? "").split(delimiter),
    ...(USUAL_FOLDERS[process.platform] ?? []),
  ];
  return folders.flatMap((folder) =>
    namesIn(folder)
      .filter((file) => pattern.test(file))
      .sort((a, b) => versionIn(b) - versionIn(a))
      .map((file) => join(folder, file)),
  );
}

function versionIn(path: string): number {
  return Number(/-(\d+)$/.exec(path)?.[1] ?? Number.MAX_SAFE_INTEGER);
}

/** None, if it is no folder that can be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
