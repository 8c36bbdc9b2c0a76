import * as z from "zod";

export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  throw new TypeError(`${subject}: ${z.prettifyError(error)}`);
}
