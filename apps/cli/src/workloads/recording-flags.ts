import { type Replay, simulate, type Workload } from "@ndkpi/experiment";
import { type ReadTrafficOptions, type RecordedTraffic, readTraffic } from "@ndkpi/trace";
import { ARRIVAL_FORMATS, readArrivalsAndSample } from "@ndkpi/trace/internal";
import { type Command, Option } from "commander";
import { addReadingFlags, inputFrom } from "../flags/reading.ts";
import { positiveNumber } from "../flags/values.ts";
import type { Recording } from "./provenance.ts";

export interface RecordingFlags extends Omit<ReadTrafficOptions, "name"> {
  arrivals?: string;
  replay?: Replay;
  speedup?: number;
  inFlight?: number;
}

export interface ChosenWorkload {
  readonly workload: Workload;
  readonly recording?: Recording;
}

export const TIMES_FLAGS = [
  "format",
  "timeColumn",
  "timeUnit",
  "decimal",
  "skipDamaged",
  "from",
  "to",
  "rdmaCompletions",
  "roceCompletions",
  "spanName",
  "source",
] as const;
export const REQUEST_FLAGS = [
  ...TIMES_FLAGS,
  "issueColumn",
  "completionColumn",
  "latencyColumn",
  "connectionColumn",
] as const;

/** Enough to tell a client that waits from one that does not. */
const MOST_SAMPLED_REQUESTS = 10_000;

export function addRecordingFlags(command: Command): void {
  const column = (text: string): string | number => (/^\d+$/.test(text) ? Number(text) : text);
  command
    .argument("[file]", 'a recording of requests or of completion times, or "-" for standard input')
    .optionsGroup("A recorded workload:")
    .addOption(
      new Option(
        "--replay <kind>",
        "closed: the client waits for its completions; open: completions arrive at their recorded times (default: chosen from the file)",
      ).choices(["open", "closed"]),
    )
    .option(
      "--arrivals <file>",
      "in place of [file]: read one time per row or event, and keep completions at those times",
    );
  addReadingFlags(command, ARRIVAL_FORMATS);
  command
    .option(
      "--issue-column <name|n>",
      "the table's column of issue times, by name or by number from 1",
      column,
    )
    .option("--completion-column <name|n>", "the column of completion times", column)
    .option("--latency-column <name|n>", "the column of times from issue to completion", column)
    .option(
      "--connection-column <name|n>",
      "the column that names each request's connection",
      column,
    )
    .option("--time-column <name|n>", "read only this column, as completion times", column)
    .option(
      "--from <address:port>",
      "keep only packets from this address, port or both, as in :445, or from lid:N",
    )
    .option("--to <address:port>", "keep only packets to this address, port or both")
    .option(
      "--rdma-completions",
      "keep only the iWARP, InfiniBand and RoCE packets that give their receiver a completion",
    )
    .option("--roce-completions", "the same as --rdma-completions")
    .option("--span-name <name>", "keep only OTLP spans of this name")
    .option("--source <name>", "the CQ to replay, if an ndkpi trace holds several")
    .option("--speedup <x>", "replay this many times as fast", positiveNumber());
}

function readerOptions(flags: RecordingFlags, keys: readonly (keyof RecordingFlags)[]): object {
  return Object.fromEntries(keys.map((key) => [key, flags[key]]));
}

export async function trafficFrom(flags: RecordingFlags, path: string): Promise<ChosenWorkload> {
  const { input, name } = inputFrom(path);
  const options = { ...readerOptions(flags, REQUEST_FLAGS), name };
  const { format, meaning, warnings, ...traffic } = await readTraffic(input, options);
  const { replay = "auto", speedup, inFlight } = flags;
  return {
    workload: { kind: "recording", ...traffic, replay, speedup, inFlight },
    recording: { name, format, meaning, warnings },
  };
}

export async function arrivalsFrom(flags: RecordingFlags, path: string): Promise<ChosenWorkload> {
  const { input, name } = inputFrom(path);
  const options = { ...readerOptions(flags, TIMES_FLAGS), name };
  const { format, timesNs, resolutionNs, meaning, warnings, sample } = await readArrivalsAndSample(
    input,
    options,
  );
  if (sample && (await waits(sample))) {
    warnings.push(
      "This file shows requests that wait for completions, and --arrivals replays them as if they did not. The figures hide any loss of throughput. Give the file without --arrivals for a closed replay.",
    );
  }
  return {
    workload: { kind: "recording", timesNs, resolutionNs, speedup: flags.speedup },
    recording: { name, format, meaning, warnings },
  };
}

async function waits({ timesNs, issuedNs, connections }: RecordedTraffic): Promise<boolean> {
  if (!issuedNs) return false;
  const { input } = await simulate({
    workload: {
      kind: "recording",
      replay: "closed",
      timesNs: timesNs.subarray(0, MOST_SAMPLED_REQUESTS),
      issuedNs: issuedNs.subarray(0, MOST_SAMPLED_REQUESTS),
      connections: connections?.subarray(0, MOST_SAMPLED_REQUESTS),
    },
  });
  return input?.client === "waits";
}
