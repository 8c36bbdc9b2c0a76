/**
 * A stable merge sort, which may reuse `indexes`. The built-in sort copies a typed array to the
 * heap when it is given a comparison, and a long trace does not fit there.
 */
export function sortIndexes(
  indexes: Uint32Array,
  compare: (a: number, b: number) => number,
): Uint32Array {
  const { length } = indexes;
  let from = indexes;
  let to: Uint32Array = new Uint32Array(length);
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      const isInOrder =
        middle === end || compare(from[middle - 1] as number, from[middle] as number) <= 0;
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesLeft =
          left < middle &&
          (isInOrder || right === end || compare(from[left] as number, from[right] as number) <= 0);
        to[at] = from[takesLeft ? left++ : right++] as number;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

/** How far values may be from their places, on average, for insertion to be the quicker sort. */
const MOST_MEAN_DISTANCE = 100;

/** The indexes of `values`, from the least value. Equal values keep their order. */
export function risingOrder(values: Float64Array): Uint32Array {
  const order = new Uint32Array(values.length);
  // A recording's times are out of order only by the requests in flight.
  let allowance = MOST_MEAN_DISTANCE * values.length;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    let place = index;
    if (allowance > 0) {
      for (; place > 0 && (values[order[place - 1] as number] as number) > value; place--)
        order[place] = order[place - 1] as number;
    }
    order[place] = index;
    allowance -= index - place;
  }
  if (allowance > 0) return order;
  return sortIndexes(order, (a, b) => (values[a] as number) - (values[b] as number));
}
