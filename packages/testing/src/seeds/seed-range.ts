/** Whether every one of `runs` seeds, counting up from `seed`, is an exact integer. */
export function seedsAreExact({ seed, runs }: { seed: number; runs: number }): boolean {
  return runs - 1 <= Number.MAX_SAFE_INTEGER - seed;
}
