const TWO_TO_32 = 2 ** 32;

// Layers of equal area cover the curve e^-x, the widest first. The first takes in the tail as well.
const LAYERS = 256;
const TAIL_START = 7.69711747013105;
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([TAIL_START + 1, TAIL_START]);
for (let layer = 2; layer < LAYERS; layer++) {
  const below = WIDTHS[layer - 1] as number;
  WIDTHS[layer] = -Math.log(Math.exp(-below) + ((TAIL_START + 1) * Math.exp(-TAIL_START)) / below);
}

/**
 * Seeded random numbers, by the sfc32 recurrence. It is ours, not a dependency's, so that no
 * upgrade can change what a stored seed replays.
 */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(seed: number) {
    this.#state.set([0x9e3779b9, seed, Math.floor(seed / TWO_TO_32), 1]);
    // Neighbouring seeds start alike; a few rounds part them.
    for (let round = 0; round < 16; round++) this.uint32();
  }

  uint32(): number {
    const state = this.#state;
    const b = state[1] as number;
    const c = state[2] as number;
    const counter = state[3] as number;
    const output = ((state[0] as number) + b + counter) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + output;
    state[3] = counter + 1;
    return output >>> 0;
  }

  /** Uniform, strictly between 0 and 1. */
  fraction(): number {
    return (this.uint32() + 0.5) / TWO_TO_32;
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** Exponentially distributed, with mean 1, by the ziggurat method: 98 draws in 100 need no logarithm. */
  exponential(): number {
    const bits = this.uint32();
    const layer = bits & (LAYERS - 1);
    const x = (((bits >>> 8) + 0.5) / 2 ** 24) * (WIDTHS[layer] as number);
    return x < (WIDTHS[layer + 1] as number) ? x : this.#exponentialAtEdge(layer, x);
  }

  #exponentialAtEdge(layer: number, x: number): number {
    if (layer === 0) return TAIL_START + this.exponential();
    const [bottom, top] = [
      Math.exp(-(WIDTHS[layer] as number)),
      Math.exp(-(WIDTHS[layer + 1] as number)),
    ];
    return bottom + this.fraction() * (top - bottom) < Math.exp(-x) ? x : this.exponential();
  }
}
