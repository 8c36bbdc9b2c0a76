const FREE_TEXT: readonly string[] = ["name", "description"];
/** Not 1.000, which may be one or a thousand. */
const JSON_WORD: RegExp =
  /^(?![1-9]\d{0,2}\.\d{3}$)(true|false|null|(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)$/;

/** People and PowerShell write keys and words in any case, and put numbers in quotes. */
export function respell(profile: unknown, fields: readonly string[]): unknown {
  if (typeof profile !== "object" || profile === null || Array.isArray(profile)) return profile;
  const taken = new Set(Object.keys(profile));
  const entries = Object.entries(profile).map(([key, value]) => {
    const field = fields.find((each) => each.toLowerCase() === key.trim().toLowerCase());
    // A second spelling of one field stays as it is, and so is refused.
    if (!field || (field !== key && taken.has(field))) return [key, value];
    taken.add(field);
    if (typeof value !== "string" || FREE_TEXT.includes(field)) return [field, value];
    const word = value.trim().toLowerCase();
    return [field, JSON_WORD.test(word) ? JSON.parse(word) : word];
  });
  return Object.fromEntries(entries);
}
