import { Readable } from "node:stream";
import { analyze, InputError } from "@ndkpi/trace";

/** Analyzes content as a stream named "in". */
export function analyzed(content, options = {}) {
  return analyze(Readable.from([Buffer.from(content)]), { name: "in", ...options });
}

/** The message of the InputError that the content must cause. */
export async function refused(content, options) {
  const outcome = await analyzed(content, options).catch((error) => error);
  if (outcome instanceof InputError) return outcome.message;
  throw new Error("Expected an InputError", { cause: outcome });
}

export const HEADER = "time_ns,event,count,interval_us,type,applied_after_ns,depth";

/** Logs a simulation's events as a driver would. Returns a function that gives the CSV. */
export function logEvents(simulation, { applied = true, notified = false } = {}) {
  const rows = [];
  const calls = new Map();
  const log = (cq, event, cells = {}) => {
    const row = { atNs: cq.nowNs, event, source: `${cq.hostName} ${cq.id}`, ...cells };
    rows.push(row);
    return row;
  };
  simulation.observe({
    created: (cq) => log(cq, "created", { depth: cq.depth }),
    resized: (cq) => log(cq, "resized", { depth: cq.depth }),
    placed: (cq, solicited) => log(cq, "placed", { type: solicited ? "solicited" : "" }),
    armed: (cq, type) => log(cq, "armed", { type: ["errors", "any", "solicited"][type] }),
    interrupted: (cq) => log(cq, "interrupt"),
    notified: (cq) => notified && log(cq, "notified"),
    polled: (cq, { count }) => log(cq, "polled", { count }),
    failed: (cq) => log(cq, "ended"),
    closed: (cq) => log(cq, "ended"),
    moderationCalled(cq, settings, status) {
      if (status === 0) calls.set(settings, log(cq, "moderated", settings));
    },
    moderationApplied(cq, settings) {
      const call = calls.get(settings);
      if (applied) call.appliedNs = cq.nowNs - call.atNs;
    },
  });
  const keys = ["atNs", "event", "count", "intervalUs", "type", "appliedNs", "depth", "source"];
  return () =>
    `${HEADER},source\n${rows.map((row) => `${keys.map((key) => row[key]).join()}\n`).join("")}`;
}
