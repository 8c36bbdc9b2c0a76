import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { ProviderUnderTest } from "@ndkpi/testing";
import { loadUsersModule } from "../../loading/installed.ts";
import { UsageError } from "../../output/exit.ts";

/** Loads a user's provider for `use`, which must reject only if it gives no proper fixture. */
export async function withProviderFrom<T>(
  path: string,
  use: (provider: ProviderUnderTest) => Promise<T>,
): Promise<T> {
  const refuse =
    (what: string) =>
    (error: unknown): never => {
      const cause = error instanceof Error ? error.message : String(error);
      throw new UsageError(`${path} ${what}: ${cause.replace(/\s*\n\s*/g, " ")}`);
    };
  if (!existsSync(path))
    throw new UsageError(`${path}: no such file. Give --provider the path of a JavaScript module.`);
  // import() would take the drive of a Windows path for a URL's scheme.
  const loaded = await loadUsersModule(pathToFileURL(path).href).catch(refuse("cannot be loaded"));
  if (typeof loaded.default !== "function")
    throw new UsageError(
      `${path}: its default export must be a function that returns { hosts, run, toleranceNs, settleNs }.`,
    );
  return use(loaded.default as ProviderUnderTest).catch(refuse("gives no fixture"));
}
