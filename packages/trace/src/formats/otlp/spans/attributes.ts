import { quote } from "../../../diagnostics/wording.ts";

/** What is wrong with one span or resource. The reader adds the line, and may skip the item. */
export class ItemProblem extends Error {}

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The attributes of a span or a resource. An absent one is undefined; a malformed one throws. */
export class Attributes {
  readonly #list: readonly unknown[];

  constructor(owner: JsonObject) {
    this.#list = Array.isArray(owner.attributes) ? owner.attributes : [];
  }

  text(key: string): string | undefined {
    for (const entry of this.#list) {
      if (!isObject(entry) || entry.key !== key || !isObject(entry.value)) continue;
      const { stringValue, intValue, doubleValue, boolValue } = entry.value;
      const value = stringValue ?? intValue ?? doubleValue ?? boolValue;
      if (typeof value === "object" && value) throw new ItemProblem(`${key} is not a plain value.`);
      return value === undefined || value === null ? undefined : String(value);
    }
    return undefined;
  }

  /** OTLP JSON writes 64-bit integers as strings or as numbers. */
  number(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = Number.parseFloat(text);
    if (value === Number(text) && value >= 0 && value <= Number.MAX_SAFE_INTEGER) return value;
    throw new ItemProblem(`${key} is ${quote(text)}, which is not a number from 0 to 2^53.`);
  }

  oneOf<Word extends string>(key: string, words: readonly Word[]): Word | undefined {
    const text = this.text(key);
    const word = words.find((candidate) => candidate === text);
    if (text === undefined || word) return word;
    throw new ItemProblem(`${key} is ${quote(text)}, which is none of ${words.join(", ")}.`);
  }
}
