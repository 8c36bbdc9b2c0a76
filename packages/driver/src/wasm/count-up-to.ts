/** How many items, sorted by their key, have a key of at most `limit`. */
export function countUpTo<T>(
  items: readonly T[],
  keyOf: (item: T) => number,
  limit: number,
): number {
  let count = 0;
  for (let end = items.length; count < end; ) {
    const middle = (count + end) >> 1;
    if (keyOf(items[middle] as T) <= limit) count = middle + 1;
    else end = middle;
  }
  return count;
}
