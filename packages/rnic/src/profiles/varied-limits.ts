import type { Random } from "../chaos/random.ts";
import { LEAST_LIMITS, withLimits } from "./adapter-limits.ts";
import type { AdapterProfile } from "./profile.ts";

type Field = keyof typeof LEAST_LIMITS;
type LoweredLimits = Partial<Pick<AdapterProfile, Field>>;

/** Some limits and flags of `profile`, each moved by chance towards the least capable adapter's. */
export function loweredLimits(profile: AdapterProfile, random: Random): LoweredLimits {
  const stated = withLimits(profile);
  const changes = (Object.keys(LEAST_LIMITS) as Field[]).flatMap((field) => {
    const value = lowered(stated[field], LEAST_LIMITS[field], random);
    return value === stated[field] ? [] : [[field, value]];
  });
  return Object.fromEntries(changes);
}

/** Half stay, a quarter become the least, and a quarter of the numbers fall somewhere between. */
function lowered(
  stated: number | boolean,
  least: number | boolean,
  random: Random,
): number | boolean {
  const [choice, fraction] = [random.below(4), random.fraction()];
  if (choice < 2) return stated;
  if (typeof stated === "boolean" || typeof least === "boolean") return least;
  if (stated <= least) return stated;
  return choice === 2 ? least : least + Math.floor((stated - least) ** fraction);
}
