// An install from git cannot resolve workspaces. So the root package carries a copy of each one's
// build, with relative imports between them: every class exists once, and every file keeps its place.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { ROOT, SHIPPED } from "./workspaces.js";

const BUNDLE = join(ROOT, "bundle");
const WORKSPACE_IMPORT = /(from |import |import\(|require\()(["'])@ndkpi\/(\w+)(?:\/(\w+))?\2/g;

function filesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
}

function withRelativeImports(path) {
  const bytes = readFileSync(path);
  if (!/\.c?[jt]s$/.test(path)) return bytes;
  const text = bytes
    .toString()
    .replace(WORKSPACE_IMPORT, (_, keyword, quote, name, entry = "index") => {
      const isCommonJs = keyword === "require(" || path.endsWith(".cts");
      return `${keyword}${quote}../../${name}/dist/${entry}.${isCommonJs ? "cjs" : "js"}${quote}`;
    });
  return Buffer.from(text);
}

/** Rewrites only what changed, so that a build does not disturb a command that is running. */
export function bundle() {
  const wanted = new Map();
  for (const { name, folder, manifest } of SHIPPED)
    for (const path of manifest.files.flatMap((part) => filesIn(join(folder, part))))
      wanted.set(join(BUNDLE, name, path.slice(folder.length)), withRelativeImports(path));

  mkdirSync(BUNDLE, { recursive: true });
  for (const path of filesIn(BUNDLE)) {
    if (wanted.get(path)?.equals(readFileSync(path))) wanted.delete(path);
    else rmSync(path);
  }
  for (const [path, bytes] of wanted) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes, { mode: dirname(path).endsWith(`${sep}bin`) ? 0o755 : 0o644 });
  }
}
