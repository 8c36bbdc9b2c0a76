/** Takes one freedom away after another, and keeps those without which the run no longer `fails`. */
export async function neededOf<Freedom>(
  allowed: readonly Freedom[],
  fails: (freedoms: readonly Freedom[]) => Promise<boolean>,
): Promise<readonly Freedom[]> {
  if (allowed.length === 0 || (await fails([]))) return [];
  let needed = allowed;
  for (const freedom of allowed) {
    const without = needed.filter((other) => other !== freedom);
    if (without.length > 0 && (await fails(without))) needed = without;
  }
  return needed;
}
