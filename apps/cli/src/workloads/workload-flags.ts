import { type ClosedLoopWorkload, SERVICE_DISTRIBUTIONS, type Workload } from "@ndkpi/experiment";
import { type Command, Option } from "commander";
import { flagName, nanoseconds, positiveNumber, wholeNumber } from "../flags/values.ts";
import { UsageError } from "../output/exit.ts";
import {
  addRecordingFlags,
  arrivalsFrom,
  type ChosenWorkload,
  REQUEST_FLAGS,
  type RecordingFlags,
  TIMES_FLAGS,
  trafficFrom,
} from "./recording-flags.ts";

export interface WorkloadFlags
  extends RecordingFlags,
    Partial<Omit<ClosedLoopWorkload, "kind" | "inFlight">> {
  /** The command's argument. */
  file?: string;
  poisson?: number;
  constant?: number;
  bursts?: number;
  burstSize?: number;
  burstGapNs?: number;
}

const DEFAULT_COMPLETIONS = 100_000;

/** Each way to choose a workload, and the flags that only some workloads take. */
const COMPANIONS = {
  file: [...REQUEST_FLAGS, "speedup", "replay", "inFlight"],
  arrivals: [...TIMES_FLAGS, "speedup"],
  poisson: ["completions"],
  constant: ["completions"],
  bursts: ["completions", "burstSize", "burstGapNs"],
  inFlight: ["completions", "serviceNs", "serviceDistribution", "messageBytes", "connections"],
} satisfies Partial<Record<keyof WorkloadFlags, (keyof WorkloadFlags)[]>>;
type Source = keyof typeof COMPANIONS;
const SOURCES = Object.keys(COMPANIONS) as Source[];

export function addWorkloadFlags(command: Command): void {
  addRecordingFlags(command);
  command
    .optionsGroup("A generated workload:")
    .option(
      "--poisson <rate>",
      "in place of [file]: completions arrive at random, this many per second",
      positiveNumber(),
    )
    .option(
      "--constant <rate>",
      "completions arrive evenly spaced, this many per second",
      positiveNumber(),
    )
    .option(
      "--bursts <rate>",
      "completions arrive in bursts, this many per second on average",
      positiveNumber(),
    )
    .option("--burst-size <n>", "completions in a burst (default: 32)", wholeNumber(1))
    .option(
      "--burst-gap-ns <ns>",
      "the gap between the completions of a burst (default: 100)",
      nanoseconds(),
    )
    .option(
      "--completions <n>",
      `how many completions to generate (default: ${DEFAULT_COMPLETIONS})`,
      wholeNumber(1),
    )
    .option(
      "--seed <n>",
      "the random seed; the same seed gives the same result (default: 1)",
      wholeNumber(0),
    )
    .optionsGroup(
      "A generated closed loop, whose client waits for a server (also takes --completions and --seed):",
    )
    .option(
      "--in-flight <n>",
      "how many requests the client keeps in flight; also needed by --replay closed if the file has no issue times",
      wholeNumber(1),
    )
    .option("--service-ns <ns>", "the server's mean time for a request", nanoseconds())
    .addOption(
      new Option(
        "--service-distribution <name>",
        "how the server's time varies (default: fixed)",
      ).choices(SERVICE_DISTRIBUTIONS),
    )
    .option("--message-bytes <n>", "the size of requests and answers (default: 64)", wholeNumber(1))
    .option(
      "--connections <n>",
      "how many queue pairs share the requests (default: 1)",
      wholeNumber(1),
    );
}

export async function workloadFrom(flags: WorkloadFlags): Promise<ChosenWorkload> {
  const source = chosenSource(flags);
  if (source === "file") return trafficFrom(flags, flags.file as string);
  if (source === "arrivals") return arrivalsFrom(flags, flags.arrivals as string);
  if (source === "inFlight") return { workload: closedLoopFrom(flags, flags.inFlight as number) };

  const { completions = DEFAULT_COMPLETIONS, burstSize, burstGapNs } = flags;
  const ratePerSecond = flags[source] as number;
  const workload: Workload =
    source === "bursts"
      ? { kind: source, ratePerSecond, completions, burstSize, burstGapNs }
      : { kind: source, ratePerSecond, completions };
  return { workload };
}

function chosenSource(flags: WorkloadFlags): Source {
  const nameOf = (key: string): string => (key === "file" ? "a file" : flagName(key));
  const takes = (source: Source, key: string): boolean =>
    (COMPANIONS[source] as readonly string[]).includes(key);
  const [source, ...others] = SOURCES.filter((each) => flags[each] !== undefined);
  if (!source)
    throw new UsageError(`Choose a workload with one of ${SOURCES.map(nameOf).join(", ")}.`);
  const rivals = others.filter((other) => !takes(source, other));
  if (rivals.length > 0) {
    const names = [source, ...rivals].map(nameOf).join(" and ");
    throw new UsageError(`${names.replace(/^a/, "A")} each choose a workload. Give one.`);
  }

  const stray = Object.values(COMPANIONS)
    .flat()
    .find((key) => flags[key] !== undefined && key !== source && !takes(source, key));
  if (!stray) return source;
  const cure =
    source === "arrivals" && takes("file", stray)
      ? "Give the file without --arrivals."
      : "Leave it out.";
  throw new UsageError(`${flagName(stray)} has no meaning with ${nameOf(source)}. ${cure}`);
}

function closedLoopFrom(flags: WorkloadFlags, inFlight: number): ClosedLoopWorkload {
  const {
    serviceNs,
    serviceDistribution,
    messageBytes,
    connections,
    completions = DEFAULT_COMPLETIONS,
  } = flags;
  if (serviceNs === undefined)
    throw new UsageError("--in-flight needs --service-ns, the server's time for a request.");
  return {
    kind: "closed-loop",
    inFlight,
    serviceNs,
    serviceDistribution,
    messageBytes,
    connections,
    completions,
  };
}
