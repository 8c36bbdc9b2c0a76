/** A range such as 1-4000000000 is refused before it is laid out. */
export const MAX_RANGE_LENGTH: number = 100_000;
