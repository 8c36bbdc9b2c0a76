/** A search keeps every arrival, at 8 bytes each. */
export const MAX_SEARCHED_COMPLETIONS: number = 250_000_000;

export const MAX_GRID_SETTINGS: number = 250_000;

export const MAX_MESSAGE_BYTES: number = 2 ** 28;

export const MAX_CONNECTIONS: number = 10_000;

/** Of CQs, and of CPUs. */
export const MAX_QUEUES: number = 1024;

/** Requests that wait for a thread. More count as overload, and are dropped to save memory. */
export const MAX_BACKLOG: number = 1_000_000;
