import { Simulation } from "@ndkpi/provider";
import { MAXULONG, NDK_CQ_NOTIFY_ANY, STATUS_SUCCESS } from "@ndkpi/types";

export const FREE = { deliveryNs: 0, interruptCostNs: 0, completionCostNs: 0 };

/** One CQ at the interface level, on a host with no costs. Its callback drains it and arms again. */
export function cqRig({ depth = 64, profile = {}, rearm = true, host: hostOptions = {} } = {}) {
  const simulation = new Simulation();
  const host = simulation.addHost({
    ...FREE,
    adapter: { name: "test", ...profile },
    ...hostOptions,
  });
  const [opened, made] = [{}, {}];
  host.openAdapter(opened);
  const adapter = opened.value;

  const callbacks = [];
  const interrupts = [];
  simulation.observe({
    interrupted: (cq, cause, tally) => interrupts.push({ atUs: cq.nowNs / 1000, cause, tally }),
  });
  const onNotify = (_, status) => {
    callbacks.push({ atUs: host.nowNs / 1000, status });
    rig.onCallback?.();
    if (!rearm || status !== STATUS_SUCCESS) return;
    rig.poll();
    rig.arm();
  };
  adapter.Dispatch.NdkCreateCq(adapter, depth, onNotify, null, null, () => {}, null, made);
  const cq = made.value;

  const rig = {
    simulation,
    host,
    adapter,
    cq,
    callbacks,
    interrupts,
    moderate: (intervalUs, count) =>
      cq.Dispatch.NdkControlCqInterruptModeration(cq, intervalUs, count),
    arm: (type = NDK_CQ_NOTIFY_ANY) => cq.Dispatch.NdkArmCq(cq, type),
    poll: (limit = 1000) => cq.Dispatch.NdkGetCqResults(cq, [], limit),
    resize: (newDepth) => cq.Dispatch.NdkResizeCq(cq, newDepth, () => {}, null),
    place: (timesUs, options) =>
      host.placeCompletions(
        cq,
        timesUs.map((us) => us * 1000),
        options,
      ),
    at: (us, work) => host.after(us * 1000 - host.nowNs, work),
    /** Runs to the end, and returns when the callbacks came. */
    async callbackTimesUs() {
      await simulation.runCallbacks();
      return callbacks.map(({ atUs }) => atUs);
    },
  };
  return rig;
}

export function interruptTimesUs({
  intervalUs = MAXULONG,
  count = MAXULONG,
  arrivalsUs,
  ...options
}) {
  const rig = cqRig(options);
  rig.moderate(intervalUs, count);
  rig.arm();
  rig.place(arrivalsUs);
  return rig.callbackTimesUs();
}
