import { Random } from "@ndkpi/provider/internal";

// Add a freedom at the end: its place in the list picks its random stream, and so what a seed does.

/** What Windows may do to a driver, beside what the provider may. */
export const KERNEL_FREEDOMS = Object.freeze({
  "thread-switch":
    "other threads and DPCs ran before a call to the kernel or the provider returned",
  "late-start": "a thread, a work item or a DPC began to run some time after it was ready",
  "scattered-pages": "pages that follow each other in a buffer were not adjacent for the adapter",
});
export type KernelFreedom = keyof typeof KERNEL_FREEDOMS;

/** Each seed takes each freedom never, rarely or often: a race needs one side to be left alone. */
const LIKELIHOODS = [0, 0.05, 0.25, 0.6];
/** Apart from the streams of the simulation. */
const STREAM_SPACING = 2 ** 46;
/** How long something is held up, if at all. Spread evenly over orders of magnitude; an assumption. */
const [SHORTEST_DELAY_NS, LONGEST_DELAY_NS] = [10, 200_000];
const SHARE_WITHOUT_DELAY = 0.25;

interface Die {
  readonly random: Random;
  readonly likelihood: number;
}

/** Decides, by seed, when the kernel takes a freedom. */
export class Dice {
  readonly used = new Set<KernelFreedom>();
  readonly #dice: Record<KernelFreedom, Die>;

  constructor(seed: number, allowed: readonly string[]) {
    const dice = Object.keys(KERNEL_FREEDOMS).map((freedom, index) => {
      const random = new Random(seed + (index + 1) * STREAM_SPACING);
      return [
        freedom,
        {
          random,
          likelihood: allowed.includes(freedom) ? LIKELIHOODS[random.below(LIKELIHOODS.length)] : 0,
        },
      ];
    });
    this.#dice = Object.fromEntries(dice);
  }

  /** For a freedom that a seed takes everywhere or nowhere. */
  alwaysTakes(freedom: KernelFreedom): boolean {
    if (this.#dice[freedom].likelihood > 0) this.used.add(freedom);
    return this.used.has(freedom);
  }

  /** How long the freedom holds something up this time; null if it is not taken. */
  delayNs(freedom: KernelFreedom): number | null {
    const { random, likelihood } = this.#dice[freedom];
    if (random.fraction() >= likelihood) return null;
    this.used.add(freedom);
    if (random.fraction() < SHARE_WITHOUT_DELAY) return 0;
    return Math.floor(
      SHORTEST_DELAY_NS * (LONGEST_DELAY_NS / SHORTEST_DELAY_NS) ** random.fraction(),
    );
  }
}
