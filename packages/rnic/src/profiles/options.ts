import * as z from "zod";

/** An option or a profile is not valid. */
export class OptionError extends Error {
  override readonly name = "OptionError";
}

/** Checks `value`, or throws an OptionError that names each bad field of `subject`. */
export function checkOptions<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const checked = schema.safeParse(value);
  if (checked.success) return checked.data;
  const faults = checked.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join(".")}: ${message}` : message,
  );
  throw new OptionError(`${subject}: ${faults.join("; ")}.`);
}

/** Call before checking a stored file's keys, since a newer format may have others. */
export function refuseNewerFormat(value: unknown, known: number, subject: string): void {
  const version = z.object({ formatVersion: z.number() }).safeParse(value).data?.formatVersion;
  if (version === undefined || version <= known) return;
  throw new OptionError(
    `${subject}: format version ${version} is newer than this ndkpi, which reads version ${known}. Update ndkpi.`,
  );
}
