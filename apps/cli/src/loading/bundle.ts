import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** The command itself, or the code of its worker threads. */
type Bundle = "main" | "tasks";

// V8 does not check all that its cache depends on.
const cacheOf = (bundle: Bundle): string =>
  join(__dirname, `${bundle}.${process.platform}-${process.arch}-${process.version}.cache`);

/** Runs a bundle, and gives its exports. The build has stored its compiled code, which Node 20 would not do. */
export function runBundle(bundle: Bundle): { script: Script; exports: unknown } {
  const path = join(__dirname, `${bundle}.cjs`);
  // The build keeps it in ASCII, which is the quickest to read.
  const source = readFileSync(path, "latin1");
  const cachedData = storedCode(bundle);
  const script = new Script(source, { filename: `ndkpi/${bundle}.cjs`, cachedData });
  const loaded = { script, exports: {} };
  script.runInThisContext()(requireOnUse, loaded, pathToFileURL(path).href);
  return loaded;
}

/** For the build: stores the code that this process needs of a bundle. */
export function storeCode(bundle: Bundle): void {
  const { script } = runBundle(bundle);
  process.on("exit", () => writeFileSync(cacheOf(bundle), script.createCachedData()));
}

function storedCode(bundle: Bundle): Buffer | undefined {
  try {
    return readFileSync(cacheOf(bundle));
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
