import { MAXULONG } from "@ndkpi/types";
import { InvalidArgumentError } from "commander";
import { UsageError } from "../output/exit.ts";

export type Parser = (text: string) => number;

/** The suffixes that a flag's value may have, each with its power of ten. */
export interface Units {
  readonly exponents: Readonly<Record<string, number>>;
  readonly hint: string;
}

/** A small "m" is left out, since it could mean milli or mega. */
const AMOUNT: Units = { exponents: { k: 3, K: 3, M: 6, G: 9 }, hint: "It may end in k, M or G." };
const SHARE: Units = { exponents: { "%": -2 }, hint: "A share is written as 0.25 or 25%." };

function timeUnits(bare: string, nsExponent: number): Units {
  const inNs = { ns: 0, us: 3, µs: 3, μs: 3, ms: 6, s: 9 };
  return {
    exponents: Object.fromEntries(
      Object.entries(inNs).map(([suffix, exponent]) => [suffix, exponent + nsExponent]),
    ),
    hint: `It is in ${bare}, unless it ends in ns, us, ms or s.`,
  };
}
const NANOSECONDS: Units = timeUnits("nanoseconds", 0);
export const MICROSECONDS: Units = timeUnits("microseconds", -3);

/** Plain decimals and exponents only: Number() alone would take "" and " " for 0. */
function decimal(text: string, { exponents }: Units): number {
  const [, digits, power = 0, suffix] =
    /^\+?(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?(?: ?([^\d\s]+))?$/.exec(text) ?? [];
  // Through the text, since 1.001 * 1000 is just below 1001.
  return Number(`${digits}e${Number(power) + (suffix ? Number(exponents[suffix]) : 0)}`);
}

export function wholeNumber(
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
  units: Units = AMOUNT,
): Parser {
  return (text) => {
    const value = decimal(text, units);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}. ${units.hint}`);
  };
}

export function nanoseconds(max: number = Number.MAX_SAFE_INTEGER): Parser {
  return wholeNumber(0, max, NANOSECONDS);
}

export const microseconds: Parser = (text) => {
  const value = decimal(text, MICROSECONDS);
  if (value <= MAXULONG) return value;
  throw new InvalidArgumentError(`Give a number from 0 to ${MAXULONG}. ${MICROSECONDS.hint}`);
};

export function positiveNumber(units: Units = AMOUNT): Parser {
  return (text) => {
    const value = decimal(text, units);
    if (value > 0 && Number.isFinite(value)) return value;
    throw new InvalidArgumentError(`Give a number above 0. ${units.hint}`);
  };
}

export const fraction: Parser = (text) => {
  const value = decimal(text, SHARE);
  if (value > 0 && value <= 1) return value;
  throw new InvalidArgumentError("Give a number above 0 and at most 1, such as 0.25 or 25%.");
};

export const fractionOrZero: Parser = (text) => {
  const value = decimal(text, SHARE);
  if (value <= 1) return value;
  throw new InvalidArgumentError("Give a number from 0 to 1, such as 0.25 or 25%.");
};

export const positiveShare: Parser = positiveNumber(SHARE);

function ulongOrMax(units: Units): Parser {
  return (text) => {
    if (/^max(ulong)?$/i.test(text)) return MAXULONG;
    const value = /^0x[\da-f]+$/i.test(text) ? Number(text) : decimal(text, units);
    if (Number.isInteger(value) && value <= MAXULONG) return value;
    throw new InvalidArgumentError(
      `Give "max", or a ULONG: a whole number from 0 to ${MAXULONG}. ${units.hint}`,
    );
  };
}
export const intervalValue: Parser = ulongOrMax(MICROSECONDS);
export const countValue: Parser = ulongOrMax(AMOUNT);

/** PowerShell takes 4,8 for an array, which a script passes on as "4 8". */
export function listItems(text: string): string[] {
  return text.trim().split(/\s*,\s*|\s+/);
}

/** The flag that commander stores under `key`. */
export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function checkSeedRange(seed: number, runs: number): void {
  if (runs - 1 > Number.MAX_SAFE_INTEGER - seed)
    throw new UsageError(`--seed and --runs go past the last seed, ${Number.MAX_SAFE_INTEGER}.`);
}
