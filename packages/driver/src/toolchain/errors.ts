/** The driver could not be built. The message is the compiler's own, or says what is missing. */
export class BuildError extends Error {
  override readonly name = "BuildError";
}

/** Headers for which neither -I nor a few declarations are the answer. */
const SPECIAL_HEADERS: readonly (readonly [RegExp, string])[] = [
  [
    /\.tmh$/i,
    "WPP generates each .tmh file. Write one that defines WPP_INIT_TRACING, WPP_CLEANUP and the driver's trace functions as empty macros.",
  ],
  [
    /^wdf\w*\.h$/i,
    "ndkpi's kernel has no KMDF. Leave out the files that use it, and call the rest from a DriverEntry of your own.",
  ],
];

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
    ...SPECIAL_HEADERS.filter(([pattern]) => headers.some((name) => pattern.test(name))).map(
      ([, advice]) => advice,
    ),
    ...section(
      "These functions or variables are defined neither in the driver nor in ndkpi's kernel:",
      symbols,
      "Define them in a C file of your own, and pass that file with the driver's. It may call any function that the kernel has.",
    ),
  ].join("\n");
}
