import { readFileSync } from "node:fs";
import type { Options } from "tsup";
import { unicodeEscape } from "./src/notation/printable.ts";

/** The report's script and styles, which the command puts inside each page. */
const page: Options = {
  entry: { page: "page/main.ts" },
  format: ["iife"],
  platform: "browser",
  target: "es2022",
  minify: true,
  tsconfig: "page/tsconfig.json",
  banner: { js: "/* Includes uPlot, copyright Leon Sorokin, under the MIT licence. */" },
  outExtension: () => ({ js: ".js" }),
};

const NOTICES = ["commander/LICENSE", "jsonc-parser/LICENSE.md", "zod/LICENSE"]
  .map(
    (file) =>
      `/* ${file}\n\n${readFileSync(new URL(`../../node_modules/${file}`, import.meta.url))}*/\n`,
  )
  .join("");
// zod would write and compile code for each schema, and a command uses each only a few times.
const OPENING = '"use strict"; globalThis.__zod_globalConfig ??= { jitless: true };';

/** Each is one function with all that it always needs, made from the packages' sources. `src/loading/bundle.ts` calls it. */
const bundles: Options = {
  entry: { main: "src/main.ts", tasks: "../../packages/experiment/src/worker.ts" },
  format: ["cjs"],
  target: "node20",
  tsconfig: "../../tsconfig.json",
  noExternal: [/^@ndkpi\//, "commander", /^zod/],
  splitting: false,
  minifySyntax: true,
  minifyWhitespace: true,
  removeNodeProtocol: false,
  banner: { js: `(function (require, module, bundleUrl) { ${OPENING}` },
  footer: { js: `${NOTICES}})` },
  esbuildOptions(options) {
    // So that a stack trace does not print the whole file as its line.
    options.lineLimit = 200;
  },
  plugins: [
    {
      name: "ascii",
      renderChunk: (code) => ({ code: code.replace(/[^\0-~]/g, unicodeEscape) }),
    },
  ],
  define: { "import.meta.url": "bundleUrl" },
  esbuildPlugins: [
    {
      name: "installed",
      setup(build) {
        // A cached script cannot call import().
        build.initialOptions.supported = { "dynamic-import": false };
        build.onResolve({ filter: /\/installed\.ts$/ }, () => ({
          path: "./installed.cjs",
          external: true,
        }));
      },
    },
  ],
};

const loading: Options = {
  entry: ["src/loading/bundle.ts", "src/loading/installed.ts", "src/loading/worker.ts"],
  format: ["cjs"],
  target: "node20",
};

export default [page, bundles, loading];
