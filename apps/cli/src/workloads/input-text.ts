import type { InputDescription, Replay, TuneVerdict } from "@ndkpi/experiment";
import { counted, duration, rounded, whole } from "../notation/numbers.ts";
import type { Described } from "./provenance.ts";
import { rowsOf } from "./setup-text.ts";

/** Each sentence of a text, for a line of its own. */
export function sentencesOf(text: string): string[] {
  return text.split(/(?<=\.) (?=[A-Z])/).filter(Boolean);
}

function labelled(label: string, text: string): string[][] {
  return rowsOf(label, sentencesOf(text));
}

/** What a file holds, and how it was replayed. Empty for other workloads. */
export function inputRows(result: Described & { verdict?: TuneVerdict }): string[][] {
  const { input, workload } = result;
  if (!input || workload.kind !== "recording") return [];
  const { completions, spanNs, completionsPerSecond, connections, inFlight } = input;
  const speed = workload.speedup === 1 ? "" : `, ${workload.speedup} times as fast as recorded`;
  const size = [
    `${whole(completions)} in ${duration(spanNs)}`,
    completionsPerSecond !== null && `${rounded(completionsPerSecond)} per second`,
    connections !== null && `on ${counted(connections, "connection")}`,
  ];
  return [
    ["File", `${workload.name} (${workload.format})${speed}`],
    ["", workload.meaning],
    [input.hasRequests ? "Requests" : "Completions", size.filter(Boolean).join(", ")],
    [
      "In flight",
      inFlight
        ? `${whole(inFlight.median)} at the median, ${whole(inFlight.max)} at most`
        : "unknown",
    ],
    ...(result.verdict === "cannot-tell"
      ? [["Replay", "none was chosen"]]
      : replayRows(result.replay, input)),
  ];
}

function replayRows(replay: Replay, { reason, otherReadings }: InputDescription): string[][] {
  const why = reason.replace(/^./, (first) => first.toLowerCase());
  return [
    ...labelled("Replay", `${replay}, because ${why}`),
    ...otherReadings.flatMap((text, index) => labelled(`Reading ${index + 2}`, `Or: ${text}`)),
  ];
}
