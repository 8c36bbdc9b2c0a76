import type { HostOptions } from "@ndkpi/provider";
import { checkOptions } from "@ndkpi/provider/internal";
import { seedsAreExact } from "@ndkpi/testing/internal";
import { MAXULONG } from "@ndkpi/types";
import * as z from "zod";

export interface DriverOptions {
  /** The driver's C files. A folder means those in it. */
  readonly files: readonly string[];
  /** Folders of headers, like the compiler's -I. */
  readonly includes?: readonly string[];
  /** Macros and their values, like the compiler's -D. */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Each interface's index, and its address or addresses. Default `{ 1: "10.0.0.1", 2: "10.0.0.2" }`. */
  readonly interfaces?: Readonly<Record<number, string | readonly string[]>>;
  /** The profile of every interface's adapter. Default "ideal". */
  readonly adapter?: HostOptions["adapter"];
  /** Values by their paths: whole, or from the driver's own key, as in "Parameters\\Port". */
  readonly registry?: Readonly<Record<string, string | number>>;
  /** The first seed. Default 1. */
  readonly seed?: number;
  /** How many seeds, counting up. Default 100. */
  readonly runs?: number;
  /** Lets allocations and NDK calls fail, and the adapters and links break. Default false. */
  readonly faults?: boolean;
}

const LONGEST_REGISTRY_TEXT = 16_383;
const address = z.union([z.ipv4(), z.ipv6()], "expected an IP address");
const path = z.string().min(1);

const schema = z
  .strictObject({
    files: z.array(path).min(1),
    includes: z.array(path).default([]),
    defines: z.record(z.string(), z.union([z.string(), z.number()]).transform(String)).default({}),
    interfaces: z
      .record(
        z.string(),
        z.union(
          [address.transform((one) => [one]), z.array(address).min(1)],
          "expected an IP address, or a list of them",
        ),
      )
      .refine((all) => Object.keys(all).length > 0, "expected at least one")
      .refine(
        (all) =>
          Object.keys(all).every((index) => /^[1-9]\d*$/.test(index) && Number(index) < 2 ** 24),
        "expected indexes from 1 to 16,777,215",
      )
      .default({ 1: ["10.0.0.1"], 2: ["10.0.0.2"] }),
    adapter: z.custom<HostOptions["adapter"]>().optional(),
    registry: z
      .record(
        path.max(LONGEST_REGISTRY_TEXT),
        z.union(
          [z.string().max(LONGEST_REGISTRY_TEXT), z.int().min(0).max(MAXULONG)],
          "expected text, or a whole number of 32 bits",
        ),
      )
      .default({}),
    seed: z.int().min(0).default(1),
    runs: z.int().min(1).default(100),
    faults: z.boolean().default(false),
  })
  .refine(seedsAreExact, "seed and runs go past the last seed");

export type Settings = z.output<typeof schema>;

export function settingsFrom(options: DriverOptions): Settings {
  return checkOptions(schema, options, "testDriver");
}
