/** Work that runs once a CPU has spent `costNs` on it. */
export interface Job {
  costNs: number;
  work: () => void;
}

export function blankJob(): Job {
  return { costNs: 0, work: () => {} };
}
