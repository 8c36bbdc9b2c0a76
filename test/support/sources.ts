import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import ts from "typescript";

export const folderOf = posix.dirname;

/** Relative to `folder`, with "/" on every platform. */
export function filesIn(folder, ending) {
  return readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(ending))
    .map((path) => path.replaceAll(sep, "/"));
}

export function testsOf(workspace) {
  return filesIn(join(workspace, "test"), ".test.ts");
}

/** Each file, the files that it imports, and the ndkpi packages. Paths are relative to `src/`. */
export function sourcesOf(workspace) {
  return filesIn(join(workspace, "src"), ".ts").map((path) => {
    const text = readFileSync(join(workspace, "src", path), "utf8");
    const targets = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    return {
      path,
      text,
      imports: targets
        .filter((target) => target.startsWith("."))
        .map((target) => posix.join(folderOf(path), target)),
      packages: targets.filter((target) => target.startsWith("@ndkpi/")),
    };
  });
}

/** A ring among `[from, to]` edges, or null. An edge from a node to itself is none. */
export function ringIn(edges) {
  const cleared = new Set();
  function search(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return null;
    for (const [from, to] of edges) {
      const ring = from === node && to !== node && search(to, [...trail, node]);
      if (ring) return ring;
    }
    cleared.add(node);
    return null;
  }
  return edges.reduce((ring, [from]) => ring ?? search(from, []), null);
}
