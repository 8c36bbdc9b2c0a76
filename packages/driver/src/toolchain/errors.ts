/** The driver could not be built. The message is the compiler's own, or says what is missing. */
export class BuildError extends Error {
  override readonly name = "BuildError";
}

/** One message for every header and function that the driver needs and ndkpi lacks. */
export function describeMissing(headers: readonly string[], symbols: readonly string[]): string {
  const section = (title: string, names: readonly string[], advice: string): string[] =>
    names.length > 0
      ? [title, ...[...new Set(names)].sort().map((name) => `  ${name}`), advice]
      : [];
  return [
    ...section(
      "These headers are neither among the driver's nor among ndkpi's:",
      headers,
      "Name the folder that holds each with -I. For one of Windows', write a header of that name with just the declarations that the driver uses.",
    ),
    ...section(
      "These functions or variables are defined neither in the driver nor in ndkpi's kernel:",
      symbols,
      "Define them in a C file of your own, and pass that file with the driver's. It may call any function that the kernel has.",
    ),
  ].join("\n");
}
