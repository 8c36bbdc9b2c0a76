import type { Machine } from "../machine/machine.ts";
import { Timer } from "../time/timer.ts";
import type { HardwareCq } from "./hardware-cq.ts";

/**
 * Has a thread poll `cq` until it holds an entry, for at most `limitNs`, and then run `work`. The
 * polls are not simulated one by one: the CQ says when the first of them would succeed.
 */
export function spin(
  { clock, processors }: Machine,
  cq: HardwareCq,
  limitNs: number,
  work: () => void,
): void {
  processors.queueWork(cq.cpu, 0, () => {
    if (cq.held > 0) {
      work();
      return;
    }
    const time = processors.timeOf(cq.cpu);
    const end = new Timer("timer", () => {
      cq.spinners.splice(cq.spinners.indexOf(end), 1);
      time.endSpin();
      processors.queueWork(cq.cpu, 0, work);
    });
    time.beginSpin();
    cq.spinners.push(end);
    clock.schedule(end, clock.nowNs + limitNs);
  });
}
