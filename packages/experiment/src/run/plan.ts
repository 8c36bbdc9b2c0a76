import { OptionError } from "@ndkpi/rnic";
import { checkOptions } from "@ndkpi/rnic/internal";
import {
  factsOfRequests,
  factsOfTimes,
  type InputDescription,
  mainClient,
  readingInWords,
} from "../inference/description.ts";
import { assumedProgram, inferProgram, type Program } from "../inference/program.ts";
import { issueOrder, requestsInFlight, requestsOf, shared } from "../inference/requests.ts";
import type { ClosedReplay } from "../replay/closed-replay.ts";
import { sharedTimes } from "../workloads/arrivals.ts";
import {
  type CheckedClosedLoop,
  type CheckedOpenLoop,
  type CheckedRecording,
  type CheckedWorkload,
  type DescribedWorkload,
  describeWorkload,
  type Replay,
  type Workload,
  workloadSchema,
} from "../workloads/workload.ts";

/** What a run plays. */
export type Playable = CheckedOpenLoop | CheckedClosedLoop | ClosedReplay;

/** A user's workload, and what was made of it. */
export interface Plan {
  readonly given: CheckedWorkload;
  readonly playable: Playable;
  /** Only for a `TrafficWorkload`. */
  readonly input?: InputDescription;
}

export function planOf(workload: Workload): Plan {
  const given = checkOptions(workloadSchema, workload, "Workload");
  const isAsGiven = given.kind !== "recording" || (!given.replay && !given.issuedNs);
  if (isAsGiven) return { given, playable: given };
  return { given, ...planOfRecording(given) };
}

/** What every result says of its workload. */
export function describePlan({ given, playable, input }: Plan): {
  workload: DescribedWorkload;
  replay: Replay;
  input?: InputDescription;
} {
  return { workload: describeWorkload(given), replay: replayOf(playable), ...(input && { input }) };
}

export function replayOf({ kind }: Playable): Replay {
  return kind === "closed-loop" || kind === "program" ? "closed" : "open";
}

/** Whether neither the recording nor the user says if its client waits for completions. */
export function isUndecided({ given }: Plan): boolean {
  return given.kind === "recording" && given.replay === "auto" && !given.issuedNs;
}

export function completionsIn(playable: Playable): number {
  if (playable.kind === "program") return playable.program.requests.completedNs.length;
  return playable.kind === "recording" ? playable.timesNs.length : playable.completions;
}

/** Null for an open replay. */
export function typicalInFlight({ given, playable, input }: Plan): number | null {
  if (replayOf(playable) === "open") return null;
  return input?.inFlight?.median ?? ("inFlight" in given ? (given.inFlight ?? null) : null);
}

/** Whether a run knows when each request was issued. */
export function hasIssueTimes(playable: Playable): boolean {
  return playable.kind === "recording"
    ? playable.issuedNs !== undefined
    : replayOf(playable) === "closed";
}

const AS_RECORDED = "Completions come at their recorded times, whatever the setting.";

function planOfRecording(given: CheckedRecording): Required<Omit<Plan, "given">> {
  const { replay, issuedNs, inFlight } = given;
  if (inFlight !== undefined && (issuedNs || replay !== "closed")) {
    throw new OptionError(
      issuedNs
        ? "This recording shows its own requests in flight. Leave out --in-flight."
        : "For a recording, --in-flight goes with --replay closed. Add that.",
    );
  }
  const timesNs = sharedTimes(given, 0);
  const connections = given.connections && shared(given.connections);
  const open: CheckedRecording = {
    kind: "recording",
    timesNs,
    connections,
    speedup: 1,
    resolutionNs: 1,
  };
  const notInferred = { client: null, otherReadings: [] };
  const closed = (program: Program): ClosedReplay => ({
    kind: "program",
    program,
    reading: program.likeliest,
    load: 1,
    connections,
  });

  if (issuedNs) {
    const requests = requestsOf({ ...given, issuedNs, connections }, timesNs);
    const order = issueOrder(requests);
    const facts = factsOfRequests(requests, order);
    if (replay === "open") {
      const input = { ...facts, ...notInferred, reason: `You asked for it. ${AS_RECORDED}` };
      return { playable: { ...open, issuedNs: requests.issuedNs }, input };
    }
    const program = inferProgram(requests, order);
    const reason = `The file has issue and completion times. ${readingInWords(program, program.likeliest)}`;
    const client = mainClient(program, program.likeliest);
    const otherReadings = program.others.map((other) => readingInWords(program, other));
    return { playable: closed(program), input: { ...facts, client, reason, otherReadings } };
  }

  const facts = { ...factsOfTimes(timesNs, timesNs.at(-1) as number), ...notInferred };
  if (replay !== "closed") {
    const why =
      replay === "open" ? "You asked for it." : "The file has only one time for each request.";
    return { playable: open, input: { ...facts, reason: `${why} ${AS_RECORDED}` } };
  }
  if (inFlight === undefined) {
    throw new OptionError(
      "A closed replay of times alone needs --in-flight, the number of requests that the client kept outstanding.",
    );
  }
  const requests = requestsInFlight(timesNs, inFlight);
  return {
    playable: closed(assumedProgram(requests, issueOrder(requests), inFlight)),
    input: {
      ...facts,
      reason: `You asked for it. It assumes that the client keeps ${inFlight} in flight with no pause, and that the server has no queue.`,
    },
  };
}
