import {
  type Call,
  type CallSite,
  type Check,
  initiatorFlags,
  isClose,
  isPoll,
  type Tracked,
  type Watch,
} from "../rules/check.ts";

interface Made {
  readonly name: string;
  readonly number: number;
  readonly cpu: number;
  readonly atNs: number;
  readonly site?: CallSite;
}

/** Calls of one group on one object must not overlap. */
function groupOf(call: Call): string | null {
  const { name } = call;
  if (isPoll(name) || name === "NdkArmCq") return "polling";
  if (initiatorFlags(call) !== null) return "initiating";
  return ["NdkControlCqInterruptModeration", "NdkReceive", "NdkSrqReceive"].includes(name)
    ? name
    : null;
}

/** A close must wait until every other call on its object has returned. */
const ANY_CALL = "any";

/** Code here runs in no time, so each call is taken to last `durationNs` on its CPU. */
export function overlapCheck({ host, calls, report }: Watch, durationNs: number): Check {
  const latest = new WeakMap<Tracked, Map<string, Made>>();
  return {
    before(call) {
      const group = groupOf(call);
      const byGroup = latest.get(call.object) ?? new Map<string, Made>();
      const earlier = isClose(call.name) ? byGroup.get(ANY_CALL) : group && byGroup.get(group);
      const made = {
        name: call.name,
        number: calls.latest,
        cpu: host.currentCpu,
        atNs: host.nowNs,
        site: call.site,
      };
      latest.set(call.object, byGroup.set(ANY_CALL, made));
      if (group) byGroup.set(group, made);
      if (!earlier || made.atNs >= earlier.atNs + durationNs) return;
      // A call site knows, which spares calls that a lock keeps apart.
      const hasReturned =
        earlier.site?.hasReturned ?? (earlier.cpu === made.cpu || earlier.number <= calls.settled);
      if (hasReturned) return;
      report(
        "overlapping-calls",
        call.object,
        `${made.name} on CPU ${made.cpu} began ${made.atNs - earlier.atNs} ns into the ${durationNs} ns of ${earlier.name} on CPU ${earlier.cpu}`,
      );
    },
  };
}
