import { checkWaiting, type Interpreter } from "../../recordings/logged-format.ts";

/** The kernel's events that matter here. An entry's kind is an index into this list. */
export const LINUX_EVENTS = [
  "irq_handler_entry",
  "irq_handler_exit",
  "softirq_raise",
  "softirq_entry",
  "cq_schedule",
  "cq_process",
  "cq_poll",
  "cq_modify",
] as const;

export type LinuxEvent = (typeof LINUX_EVENTS)[number];

/** The second number of an exit whose handler found nothing of its own, as happens on a shared IRQ. */
export const UNHANDLED: number = 1;

const SHARED: number = -1;

/** One number for both, since a softirq's is below 32. */
const softirqOn = (cpu: number, vector: number): number => 32 * cpu + vector;

interface Handler {
  readonly source: number;
  readonly irq: number;
  readonly enteredNs: number;
  /** One bit for each softirq. */
  raised: number;
}

/** An entry's values are its CPU and then its event's numbers, in the order that they are printed. */
export const interpretLinuxEvents: Interpreter = (log, sinkOf, diagnostics) => {
  // Handlers do not nest, so each CPU runs at most one.
  const running = new Map<number, Handler>();
  /** By CPU and softirq: when each source first asked for it. */
  const waiting = new Map<number, Map<number, number>>();
  let waitingCount = 0;
  /** By source: the call that has not yet said whether it took an interrupt. */
  const undecided = new Map<number, Handler>();

  /** By IRQ: the source of its first call, or SHARED once another has been called. */
  const owners = new Map<number, number>();
  let hasExits = false;

  /** A call whose exit the trace lacks is taken for an interrupt. */
  function decide(handler: Handler | undefined, kind: "interrupt" | "unhandled"): void {
    if (!handler || undecided.get(handler.source) !== handler) return;
    undecided.delete(handler.source);
    sinkOf(handler.source)({ kind, atNs: handler.enteredNs });
  }

  log.drain(({ atNs, kind, source, values }) => {
    const [cpu, first, second] = values;
    const handler = running.get(cpu);
    switch (LINUX_EVENTS[kind]) {
      case "irq_handler_entry":
        // A source's interrupts must stay in order, also when it runs on several CPUs at once.
        decide(undecided.get(source), "interrupt");
        running.set(cpu, { source, irq: first, enteredNs: atNs, raised: 0 });
        undecided.set(source, running.get(cpu) as Handler);
        owners.set(first, (owners.get(first) ?? source) === source ? source : SHARED);
        break;
      case "softirq_raise":
        if (handler) handler.raised |= 1 << first;
        break;
      case "irq_handler_exit":
        hasExits = true;
        running.delete(cpu);
        if (handler?.irq !== first) break;
        decide(handler, second === UNHANDLED ? "unhandled" : "interrupt");
        if (second === UNHANDLED) break;
        sinkOf(handler.source)({ kind: "serviced", atNs, handlerNs: atNs - handler.enteredNs });
        for (let vector = 0; handler.raised >> vector > 0; vector++) {
          if ((handler.raised & (1 << vector)) === 0) continue;
          const askers = waiting.get(softirqOn(cpu, vector)) ?? new Map<number, number>();
          if (askers.has(handler.source)) continue;
          checkWaiting(++waitingCount, diagnostics);
          askers.set(handler.source, handler.enteredNs);
          waiting.set(softirqOn(cpu, vector), askers);
        }
        break;
      case "softirq_entry":
        for (const [asker, enteredNs] of waiting.get(softirqOn(cpu, first)) ?? []) {
          waitingCount--;
          sinkOf(asker)({ kind: "serviced", atNs, dpcDelayNs: atNs - enteredNs });
        }
        waiting.delete(softirqOn(cpu, first));
        break;
      case "cq_schedule":
        sinkOf(source)({ kind: "interrupt", atNs });
        break;
      case "cq_process":
        sinkOf(source)({ kind: "notified", atNs });
        break;
      case "cq_poll":
        sinkOf(source)({ kind: "notified", atNs });
        // A negative result is an error code.
        sinkOf(source)({ kind: "polled", atNs, count: Math.max(0, first) });
        break;
      case "cq_modify":
        sinkOf(source)({ kind: "moderated", atNs, count: first, intervalUs: second });
        break;
    }
  });
  for (const handler of undecided.values()) decide(handler, "interrupt");
  const [irq] = [...owners].find(([, owner]) => owner === SHARED) ?? [];
  if (hasExits || irq === undefined) return;
  diagnostics.warn(
    `IRQ ${irq} has several handlers, and the trace does not say which of them took each interrupt, so every call was counted. Record irq_handler_exit too.`,
  );
};
