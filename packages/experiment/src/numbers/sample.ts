/** Fewer show no clock and no queue, except by chance. */
export const FEWEST_REQUESTS = 64;
/** Enough values to judge a recording by, however long it is. */
const SAMPLE_SIZE = 4096;

/** An offset from 0 to 1, by the golden ratio: an even stride could fall in step with a client's rounds. */
export function unevenShare(index: number): number {
  return (index * 0.618034) % 1;
}

/** `valueAt` for all of `count` places, or for some that are spread over them. NaN is left out. */
export function sampled(count: number, valueAt: (place: number) => number): Float64Array {
  const size = Math.max(0, Math.min(count, SAMPLE_SIZE));
  const stride = count / size;
  const placeOf = (index: number): number => Math.floor(stride * (index + unevenShare(index)));
  return Float64Array.from({ length: size }, (_, index) => valueAt(placeOf(index))).filter(
    (value) => !Number.isNaN(value),
  );
}

/** 0 if there are no values. */
export function quantile(values: Float64Array, share: number): number {
  return rankedAt(values.toSorted(), share);
}

function rankedAt(sorted: Float64Array, share: number): number {
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? 0;
}

export function median(values: Float64Array): number {
  return quantile(values, 0.5);
}

export function mean(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length);
}

/** The range of the middle values, which a machine's rare stalls leave alone. */
export function spread(values: Float64Array, share = 0.8): number {
  const sorted = values.toSorted();
  return rankedAt(sorted, (1 + share) / 2) - rankedAt(sorted, (1 - share) / 2);
}
