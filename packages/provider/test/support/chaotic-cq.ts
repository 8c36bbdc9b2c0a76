import { Simulation } from "@ndkpi/provider";
import { NDK_CQ_NOTIFY_ANY, STATUS_PENDING } from "@ndkpi/types";
import { FREE } from "./cq-rig.ts";

export const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

/** One CQ at the interface level, which may be created in any of the three lawful ways. */
export async function chaoticCq(options, hostOptions = {}, beforeCreation = () => {}) {
  const simulation = new Simulation(options);
  beforeCreation(simulation);
  const host = simulation.addHost({ ...FREE, ...hostOptions });
  const [opened, made] = [{}, {}];
  host.openAdapter(opened);
  const { value: adapter } = opened;
  const rig = { simulation, host, callbacks: [], taken: [], onCallback() {} };

  const notify = () => {
    rig.callbacks.push({ atNs: host.nowNs - originNs, cpu: host.currentCpu });
    rig.onCallback();
  };
  const onCreated = (_, __, cq) => Object.assign(made, { value: cq });
  const status = adapter.Dispatch.NdkCreateCq(adapter, 256, notify, null, null, onCreated, 0, made);
  const creation = status !== STATUS_PENDING ? "inline" : made.value ? "inside" : "later";
  await simulation.runCallbacks();
  const [cq, originNs] = [made.value, host.nowNs];

  return Object.assign(rig, {
    creation,
    moderate: (intervalUs, count) =>
      cq.Dispatch.NdkControlCqInterruptModeration(cq, intervalUs, count),
    arm: (type = NDK_CQ_NOTIFY_ANY) => cq.Dispatch.NdkArmCq(cq, type),
    resize: (depth) => cq.Dispatch.NdkResizeCq(cq, depth, () => {}, null),
    place: (timesNs, more) => host.placeCompletions(cq, timesNs, { originNs, ...more }),
    at: (atNs, work) => host.after(originNs + atNs - host.nowNs, work),
    run: () => simulation.runCallbacks(),
    poll(limit = 1000) {
      const results = [];
      const count = cq.Dispatch.NdkGetCqResults(cq, results, limit);
      rig.taken.push(...results);
      return count;
    },
  });
}
