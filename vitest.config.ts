import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

const SOURCES = [
  { find: /^@ndkpi\/([a-z]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@ndkpi\/([a-z]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
];

export default defineConfig(({ mode }) => ({
  // With sources, an edit needs no build, and a failure points at a line that can be edited.
  // The whole suite takes the packages' builds instead, which Node runs faster.
  resolve: { alias: mode === "built" ? [] : SOURCES },
  // Node 20 cannot parse `await using`.
  oxc: { target: "node20" },
  test: {
    server: { deps: { external: [/\/packages\/\w+\/dist\//] } },
    // The release's tests install from the registry, and take minutes.
    include: [mode === "release" ? "test/release/*.test.ts" : "**/test/**/*.test.ts"],
    exclude: [...defaultExclude, ...(mode === "release" ? [] : ["test/release"])],
    // The main process mostly waits, so it needs no core of its own.
    maxWorkers: "100%",
    fileParallelism: mode !== "release",
    // Test files share a process, so that the packages are loaded and optimised once.
    isolate: false,
    setupFiles: [fileURLToPath(new URL("test/support/fresh-modules.ts", import.meta.url))],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
