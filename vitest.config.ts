import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig(({ mode }) => ({
  // Tests import sources, so that a failure points at a line that can be edited.
  resolve: {
    alias: [
      { find: /^@ndkpi\/([a-z]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@ndkpi\/([a-z]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
    ],
  },
  // Node 20 cannot parse `await using`.
  oxc: { target: "node20" },
  test: {
    // The release's tests install from the registry, and take minutes.
    include: [mode === "release" ? "test/release/*.test.ts" : "**/test/**/*.test.ts"],
    exclude: [...defaultExclude, ...(mode === "release" ? [] : ["test/release"])],
    fileParallelism: mode !== "release",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
