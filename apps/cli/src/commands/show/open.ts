import { InputError } from "@ndkpi/trace";
import { MAX_RESULT_BYTES, readJson } from "@ndkpi/trace/internal";
import { z } from "zod";
import { FORMAT_VERSION, type Result } from "../../results/result.ts";
import { resultSchema } from "../../results/schema.ts";

/** Reads and checks a result. `stored` is as it was, with any keys that we do not know. */
export async function openResult(path: string): Promise<{ result: Result; stored: Result }> {
  const refuse = (problem: string): InputError => new InputError(path, undefined, problem);
  const stored = await readJson(path, MAX_RESULT_BYTES);

  const version = z.object({ formatVersion: z.number() }).safeParse(stored).data?.formatVersion;
  if (version !== undefined && version > FORMAT_VERSION) {
    throw refuse(
      `This result has format version ${version}, and this ndkpi reads up to version ${FORMAT_VERSION}. Update ndkpi.`,
    );
  }
  const { data: result, error } = resultSchema.safeParse(stored);
  if (result) return { result, stored: stored as Result };
  const fault = error.issues[0] as z.core.$ZodIssue;
  if ((fault.path[0] ?? "command") === "command") {
    throw refuse(
      "This is not a result. Give what simulate, tune, analyze, explain or conform printed with --json.",
    );
  }
  throw refuse(
    `This result is damaged at ${z.core.toDotPath(fault.path)} (${fault.message}). Run its command again.`,
  );
}
