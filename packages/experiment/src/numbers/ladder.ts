/** Whole multiples of `step` up to `last`, each at least `ratio` times the one before. */
export function ladder(first: number, last: number, ratio: number, step = 1): number[] {
  const values: number[] = [];
  const top = last - (last % step);
  for (
    let value = first;
    value < top;
    value = Math.max(value + step, step * Math.round((value * ratio) / step))
  )
    values.push(value);
  return top >= first ? [...values, top] : [];
}
