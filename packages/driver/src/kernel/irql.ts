import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";

export const APC_LEVEL = 1;
export const HIGH_LEVEL = 15;

const NAMES: Readonly<Record<number, string>> = {
  [PASSIVE_LEVEL]: "PASSIVE_LEVEL",
  [APC_LEVEL]: "APC_LEVEL",
  [DISPATCH_LEVEL]: "DISPATCH_LEVEL",
  [HIGH_LEVEL]: "HIGH_LEVEL",
};

export const irqlName = (irql: number): string => NAMES[irql] ?? `IRQL ${irql}`;
