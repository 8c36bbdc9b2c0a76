import type { Goal, MachineOptions, TuneOptions } from "@ndkpi/experiment";
import type { ModerationSettings } from "@ndkpi/types";
import { type Command, InvalidArgumentError } from "commander";
import { threadsOption } from "../../flags/threads.ts";
import {
  countValue,
  fraction,
  intervalValue,
  listItems,
  MICROSECONDS,
  type Parser,
  positiveNumber,
  positiveShare,
  wholeNumber,
} from "../../flags/values.ts";
import { counted } from "../../notation/numbers.ts";
import { UsageError } from "../../output/exit.ts";
import { MAX_RANGE_LENGTH } from "./limits.ts";

type Passed = Pick<
  TuneOptions,
  "keepThroughput" | "robust" | "current" | "counts" | "sampleRequests" | "threads"
>;

export interface SearchFlags extends Goal, Passed {
  intervals?: number[];
}

export function addSearchFlags(command: Command): void {
  const time = positiveNumber(MICROSECONDS);
  command
    .optionsGroup(
      "More goals (with no goal, tune looks for a large saving of interrupts at a low latency):",
    )
    .option(
      "--max-p99-us <µs>",
      "find the fewest interrupts with a p99 latency (the wait in the CQ) of at most this",
      time,
    )
    .option(
      "--max-response-p99-us <µs>",
      "find the fewest interrupts with a p99 response time (from issue to handling) of at most this",
      time,
    )
    .option(
      "--max-interrupts-per-second <n>",
      "find the lowest p99 latency with at most this many interrupts per second",
      positiveNumber(),
    )
    .option(
      "--max-cpu-share <0..1>",
      "find the lowest p99 latency that uses at most this share of one CPU; with --cpus N it limits their sum, and may be up to N",
      positiveShare,
    )
    .option(
      "--min-completions-per-second <n>",
      "require at least this throughput from a client that waits for its completions",
      positiveNumber(),
    )
    .option(
      "--most-throughput",
      "find the most throughput for a client that waits for its completions, within any other limits",
    )
    .option(
      "--keep-throughput <0..1>",
      "require this share of the unmoderated throughput (default: 95%, unless --min-completions-per-second is given)",
      fraction,
    )
    .option(
      "--robust",
      "the setting must also hold at half and double the load, and with either legal --timer-start",
    )
    .optionsGroup("Search:")
    .option("--current <interval,count>", "compare with the setting that you use now", settingPair)
    .option(
      "--intervals <list>",
      "try exactly these intervals in µs, such as 4,8,16-32",
      listOf(intervalValue),
    )
    .option("--counts <list>", "try exactly these counts, such as 2,4,max", listOf(countValue))
    .option(
      "--sample-requests <n>",
      'search a long closed replay on a sample of about this many requests, or on "all" (default: 24k; all for a grid of your own)',
      (text) => (/^all$/i.test(text) ? Infinity : wholeNumber(1000)(text)),
    )
    .addOption(threadsOption());
}

function listOf(value: Parser): (text: string) => number[] {
  return (text) =>
    listItems(text).flatMap((item) => {
      const range = /^(.*[^eE])-(.+)$/.exec(item);
      if (!range) return value(item);
      // In 1-2ms, the 1 could be of either unit.
      if (/^\d+-\d.*\D$/.test(item))
        throw new InvalidArgumentError("Give both ends of a range a unit, or neither.");
      const [first, last] = [value(range[1] as string), value(range[2] as string)];
      if (last < first || last - first >= MAX_RANGE_LENGTH)
        throw new InvalidArgumentError(
          `A range must rise, and hold at most ${MAX_RANGE_LENGTH} values.`,
        );
      return Array.from({ length: last - first + 1 }, (_, index) => first + index);
    });
}

function settingPair(text: string): ModerationSettings {
  const [interval, count, ...more] = listItems(/^off$/i.test(text) ? "0,0" : text);
  if (interval && count && more.length === 0)
    return { intervalUs: intervalValue(interval), count: countValue(count) };
  throw new InvalidArgumentError("Give an interval and a count, such as 50us,16 or 50,max.");
}

/** More than all the CPUs would limit nothing, and is likely a percentage without its sign. */
export function checkCpuGoal({ maxCpuShare = 0 }: Goal, options: MachineOptions): void {
  const cpus = options.cpus ?? options.machine?.cpus ?? 1;
  if (maxCpuShare <= cpus) return;
  throw new UsageError(
    `--max-cpu-share is ${maxCpuShare}, and the host has ${counted(cpus, "CPU")}. Give a share of one CPU, such as 0.25 or 25%.`,
  );
}

export function searchFrom(flags: SearchFlags): Passed & Pick<TuneOptions, "goal" | "intervalsUs"> {
  const { maxP99Us, maxResponseP99Us, maxInterruptsPerSecond, maxCpuShare } = flags;
  const { minCompletionsPerSecond, keepThroughput, robust, current, counts, threads } = flags;
  return {
    goal: {
      maxP99Us,
      maxResponseP99Us,
      maxInterruptsPerSecond,
      maxCpuShare,
      minCompletionsPerSecond,
      mostThroughput: flags.mostThroughput,
    },
    keepThroughput,
    robust,
    current,
    intervalsUs: flags.intervals,
    counts,
    sampleRequests: flags.sampleRequests,
    threads,
  };
}
