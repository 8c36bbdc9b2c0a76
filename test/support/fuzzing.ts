import fc from "fast-check";

/** `npm run fuzz` sets the mode. */
export const numRuns = import.meta.env.MODE === "fuzz" ? 20_000 : 300;
export const seed = Number(process.env.FUZZ_SEED ?? 1);

const PIECES = [...'\0\n\r"\\{}[],;:-.e09 #', "", "99999999999999999", "e99", "null", "\ufeff"];

/** Each edit removes some bytes, and puts others in their place. */
export function mutations(file) {
  const place = fc.noBias(fc.nat(file.length));
  const added = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 1 }),
    fc.constantFrom(...PIECES),
    fc.tuple(place, fc.nat(80)).map(([at, length]) => file.subarray(at, at + length)),
  );
  const removed = fc.oneof(fc.constant(1), fc.constant(1), fc.nat(6), fc.nat(file.length));
  return fc
    .array(fc.tuple(place, removed, added), { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, count, piece]) =>
          Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + count)]),
        file,
      ),
    );
}

const ODD_VALUES = [
  undefined,
  null,
  true,
  0,
  -1,
  0.5,
  1e-320,
  2 ** 32,
  1e308,
  "",
  "x",
  "constructor",
  [],
  {},
];

function pathsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}

/** Most edits of bytes only break JSON's syntax. These keep it, and change or remove values. */
export function jsonMutations(file) {
  const edit = fc.tuple(
    fc.constantFrom(...pathsIn(JSON.parse(file))),
    fc.constantFrom(...ODD_VALUES),
  );
  return fc.array(fc.noBias(edit), { minLength: 1, maxLength: 2 }).map((edits) => {
    const root = JSON.parse(file);
    for (const [path, value] of edits) {
      const owner = path.slice(0, -1).reduce((outer, key) => outer?.[key], root);
      if (typeof owner === "object" && owner)
        Reflect.set(owner, path.at(-1), structuredClone(value));
    }
    return Buffer.from(JSON.stringify(root));
  });
}
