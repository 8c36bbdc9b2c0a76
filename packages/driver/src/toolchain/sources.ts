import { statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { BuildError } from "./errors.ts";
import { namesIn } from "./tools.ts";

const isC = (path: string): boolean => extname(path).toLowerCase() === ".c";

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path);
    return stats.isDirectory() ? "folder" : stats.isFile() ? "file" : undefined;
  } catch {
    return undefined;
  }
}

/** Each C file once: its absolute path, and its name as the user gave it. */
export function sourcesIn(paths: readonly string[]): Map<string, string> {
  return new Map(paths.flatMap(filesOf).map((path) => [resolve(path), path]));
}

function filesOf(path: string): string[] {
  const kind = kindOf(path);
  if (!kind) throw new BuildError(`${path}: There is no such file or folder.`);
  if (kind === "file") {
    if (isC(path)) return [path];
    throw new BuildError(
      `${path}: This is not a C file. Give the driver's .c files, or their folder.`,
    );
  }
  const files = namesIn(path)
    // macOS leaves a "._" file beside each one that it copies to another system's disk.
    .filter((name) => isC(name) && !name.startsWith("._"))
    .map((name) => join(path, name));
  if (files.length > 0) return files;
  throw new BuildError(
    `${path}: This folder holds no .c file. Folders inside it are not searched.`,
  );
}
