import { InputError } from "@ndkpi/trace";
import { MAX_RESULT_BYTES, readJson } from "@ndkpi/trace/internal";
import * as z from "zod";
import { type $ZodIssue, toDotPath } from "zod/v4/core";
import { FORMAT_VERSION, type Result, type ResultKind } from "../../results/result.ts";

interface Opened {
  readonly kind: ResultKind;
  readonly result: Result;
  /** As it was, with any keys that we do not know. */
  readonly stored: Result;
}

export function whatWasPrinted(kinds: readonly ResultKind[]): string {
  const names = kinds.map(({ command }) => command);
  return `what ${names.slice(0, -1).join(", ")} or ${names.at(-1)} printed with --json`;
}

/** Reads a result, and checks it against the stored shape of its command. */
export async function openResult(path: string, kinds: readonly ResultKind[]): Promise<Opened> {
  const refuse = (problem: string): InputError => new InputError(path, undefined, problem);
  const stored = await readJson(path, MAX_RESULT_BYTES);

  const version = z.object({ formatVersion: z.number() }).safeParse(stored).data?.formatVersion;
  if (version !== undefined && version > FORMAT_VERSION) {
    throw refuse(
      `This result has format version ${version}, and this ndkpi reads up to version ${FORMAT_VERSION}. Update ndkpi.`,
    );
  }
  const command = z.object({ command: z.string() }).safeParse(stored).data?.command;
  const kind = kinds.find((each) => each.command === command);
  if (!kind) throw refuse(`This is not a result. Give ${whatWasPrinted(kinds)}.`);

  const { data: result, error } = (await kind.loadSchema()).safeParse(stored);
  if (result) return { kind, result, stored: stored as Result };
  const fault = error.issues[0] as $ZodIssue;
  throw refuse(
    `This result is damaged at ${toDotPath(fault.path)} (${fault.message}). Run its command again.`,
  );
}
