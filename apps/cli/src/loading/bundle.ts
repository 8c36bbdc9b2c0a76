import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const BUNDLE = join(__dirname, "main.cjs");
// V8 does not check all that its cache depends on.
const CACHE = join(__dirname, `main.${process.platform}-${process.arch}-${process.version}.cache`);

/** Runs the command's bundle. The build has stored its compiled code, which Node 20 would not do. */
export function runBundle(): Script {
  // The build keeps it in ASCII, which is the quickest to read.
  const source = readFileSync(BUNDLE, "latin1");
  const script = new Script(source, { filename: "ndkpi/main.cjs", cachedData: storedCode() });
  script.runInThisContext()(requireOnUse, pathToFileURL(BUNDLE).href);
  return script;
}

/** For the build: stores the code that this process's command line needs. */
export function storeCode(): void {
  const script = runBundle();
  process.on("exit", () => writeFileSync(CACHE, script.createCachedData()));
}

function storedCode(): Buffer | undefined {
  try {
    return readFileSync(CACHE);
  } catch {
    // Another Node built it. The command only starts a little later.
    return undefined;
  }
}

/** Most runs use few of the modules that the bundle names, and Node's own take milliseconds each to load. */
function requireOnUse(name: string): unknown {
  let loaded: Record<PropertyKey, unknown> | undefined;
  const module = (): Record<PropertyKey, unknown> => (loaded ??= require(name));
  return new Proxy(
    {},
    {
      get: (_, key) => module()[key],
      ownKeys: () => Reflect.ownKeys(module()),
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    },
  );
}
