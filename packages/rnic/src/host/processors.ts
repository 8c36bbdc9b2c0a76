import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";
import { Pool } from "../collections/linked-queue.ts";
import type { Clock } from "../time/clock.ts";
import { Timer } from "../time/timer.ts";
import { CpuTime, type CpuUsage } from "./cpu-time.ts";
import { DpcQueue } from "./dpc-queue.ts";
import { ThreadQueue } from "./thread-queue.ts";

/** How interrupts and DPCs share a CPU: docs/reference/simulated-machine.md. */
export type Scheduling = "in-turn" | "by-priority";

interface Cpu {
  readonly time: CpuTime;
  /** Null in turn, where each DPC has its time from the moment that it is queued. */
  readonly dpcs: DpcQueue | null;
  readonly threads: ThreadQueue;
}

interface Appointment {
  next: Appointment | null;
  readonly timer: Timer;
  work: () => void;
  cpu: number;
}

const NO_CPU = -1;

/** A host's CPUs: interrupts first, then DPCs, then threads. */
export class Processors {
  readonly count: number;
  readonly #clock: Clock;
  readonly #scheduling: Scheduling;
  readonly #cpus: Cpu[] = [];
  readonly #spareAppointments = new Pool(() => this.#newAppointment());
  #running = NO_CPU;
  #irql = PASSIVE_LEVEL;

  constructor(clock: Clock, count: number, scheduling: Scheduling) {
    this.count = count;
    this.#clock = clock;
    this.#scheduling = scheduling;
  }

  get current(): number {
    return this.#running === NO_CPU ? 0 : this.#running;
  }

  get irql(): number {
    return this.#irql;
  }

  timeOf(cpu: number): CpuTime {
    return this.#cpu(cpu).time;
  }

  usage(cpu: number): CpuUsage {
    const { time, dpcs } = this.#cpu(cpu);
    return { ...time.usage(), longestDpcNs: dpcs?.longestNs ?? null };
  }

  /** Books `costNs` for the running thread, or else on `cpu` as a DPC's. Returns when that begins. */
  charge(cpu: number, costNs: number): number {
    if (this.#irql === PASSIVE_LEVEL && this.#running !== NO_CPU)
      return this.timeOf(this.#running).bookThread(costNs);
    return this.timeOf(cpu).bookDispatch(costNs);
  }

  /** Spends `costNs` on an interrupt, and then runs `work` as its DPC. */
  interrupt(cpu: number, costNs: number, work: () => void): void {
    const { time, dpcs } = this.#cpu(cpu);
    const endNs = time.bookDispatch(costNs) + costNs;
    if (dpcs) dpcs.add(0, work);
    else this.runAt(cpu, endNs, work);
  }

  /** Runs `work` as a DPC, when the CPU has done the earlier ones and then spent `costNs`. */
  defer(cpu: number, costNs: number, work: () => void): void {
    const { time, dpcs } = this.#cpu(cpu);
    if (dpcs) dpcs.add(costNs, work);
    else this.runAt(cpu, time.bookDispatch(costNs) + costNs, work);
  }

  /** Goes on with the running DPC, once the time that it has booked is spent. */
  resume(cpu: number, work: () => void): void {
    const { dpcs } = this.#cpu(cpu);
    if (dpcs) dpcs.resume(work);
    else this.defer(cpu, 0, work);
  }

  /** Runs `work` in a thread, when the CPU has done the earlier work and then spent `costNs`. */
  queueWork(cpu: number, costNs: number, work: () => void): void {
    this.#cpu(cpu).threads.add(costNs, work);
  }

  /** Runs `work` at `atNs`, however busy the CPU is. */
  runAt(cpu: number, atNs: number, work: () => void): void {
    const appointment = this.#spareAppointments.take();
    appointment.work = work;
    appointment.cpu = cpu;
    this.#clock.schedule(appointment.timer, atNs);
  }

  #cpu(number: number): Cpu {
    return this.#cpus[number] ?? this.#addCpu(number);
  }

  #addCpu(number: number): Cpu {
    const clock = this.#clock;
    const time = new CpuTime(clock);
    const cpu = {
      time,
      dpcs:
        this.#scheduling === "in-turn"
          ? null
          : new DpcQueue(clock, time, (work) => this.#run(number, DISPATCH_LEVEL, work)),
      threads: new ThreadQueue(clock, time, (work) => this.#run(number, PASSIVE_LEVEL, work)),
    };
    this.#cpus[number] = cpu;
    return cpu;
  }

  #newAppointment(): Appointment {
    const appointment: Appointment = {
      timer: new Timer("host", () => {
        this.#spareAppointments.give(appointment);
        this.#run(appointment.cpu, DISPATCH_LEVEL, appointment.work);
      }),
      work: () => {},
      cpu: 0,
      next: null,
    };
    return appointment;
  }

  #run(cpu: number, irql: number, work: () => void): void {
    this.#running = cpu;
    this.#irql = irql;
    try {
      work();
    } finally {
      this.#running = NO_CPU;
      this.#irql = PASSIVE_LEVEL;
    }
  }
}
