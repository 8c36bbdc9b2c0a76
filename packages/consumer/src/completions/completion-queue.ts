import {
  type NDK_CQ,
  NDK_CQ_NOTIFY_ANY,
  NDK_CQ_NOTIFY_ERRORS,
  NDK_CQ_NOTIFY_SOLICITED,
  type NDK_RESULT_EX,
  type NTSTATUS,
  resolveModeration,
  STATUS_CANCELLED,
  STATUS_INSUFFICIENT_RESOURCES,
  STATUS_INVALID_PARAMETER_MIX,
  STATUS_NOT_SUPPORTED,
} from "@ndkpi/types";
import * as z from "zod";
import { type ModerationOptions, moderationSettings } from "../moderation/moderation-options.ts";
import type { ModerationPolicy } from "../moderation/moderation-policy.ts";
import { affinityFor, cpuSchema } from "../resources/affinity.ts";
import { checked, expectSuccess, explained, NdkError } from "../resources/ndk-error.ts";
import type { ParentAdapter } from "../resources/parents.ts";
import { closed, created, succeeded } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import { type Completion, toCompletions } from "./completion.ts";
import { CompletionLoop, type Demand } from "./completion-loop.ts";

export interface CqOptions {
  /** How many completions it can hold. One more kills it. */
  readonly depth: number;
  /** The CPU that should take its interrupts. */
  readonly cpu?: number;
}

export interface BatchOptions {
  /** The most completions in one batch. Default 16. */
  readonly pollBatch?: number;
  /** What wakes the loop once the CQ is empty. Default "any". */
  readonly wakeOn?: "any" | "solicited";
  /** The most completions that one DPC takes, before it queues another. Default: no limit. */
  readonly dpcBudget?: number;
  /** How long a thread goes on polling an empty CQ, before it arms. Default 0. */
  readonly spinUs?: number;
}

const ARM_TYPES = {
  any: NDK_CQ_NOTIFY_ANY,
  solicited: NDK_CQ_NOTIFY_SOLICITED,
  errors: NDK_CQ_NOTIFY_ERRORS,
};
const DEFAULT_POLL_BATCH = 16;
/** More than any DPC takes, and unlike Infinity a small integer, which keeps the loop quick. */
const NO_BUDGET = 2 ** 30 - 1;

const armSchema = z.enum(["any", "solicited", "errors"]);
const pollBatchSchema = z.int().min(1);
const batchSchema = z.strictObject({
  pollBatch: pollBatchSchema.default(DEFAULT_POLL_BATCH),
  wakeOn: z.enum(["any", "solicited"]).default("any"),
  dpcBudget: z.int().min(1).optional(),
  spinUs: z.number().min(0).default(0),
});

const ONE: Demand = { pollBatch: 1, armType: NDK_CQ_NOTIFY_ANY, dpcBudget: NO_BUDGET, spinNs: 0 };

/** Where finished requests wait. Make one with `adapter.createCq`. */
export class CompletionQueue extends Resource {
  /** @internal */
  protected override readonly kind = "CQ";
  /** The interface-level object. */
  readonly ndk: NDK_CQ;
  readonly #adapter: ParentAdapter;
  readonly #loop: CompletionLoop;
  #depth: number;

  private constructor(adapter: ParentAdapter, ndk: NDK_CQ, options: CqOptions) {
    super(adapter);
    this.ndk = ndk;
    this.#adapter = adapter;
    this.#depth = options.depth;
    this.#loop = new CompletionLoop(adapter, ndk, options.cpu ?? 0);
    if (this.closing) this.stop();
  }

  /** @internal */
  static async create(adapter: ParentAdapter, options: CqOptions): Promise<CompletionQueue> {
    const schema = z.strictObject({ depth: depthSchema(adapter), cpu: cpuSchema(adapter.host) });
    const { depth, cpu } = checked(schema, options, "createCq");
    const notify = (_: unknown, status: number): void => cq.#loop.onNotification(status);
    const ndk = await created<NDK_CQ>("NdkCreateCq", (...creation) =>
      adapter.ndk.Dispatch.NdkCreateCq(
        adapter.ndk,
        depth,
        notify,
        null,
        affinityFor(cpu),
        ...creation,
      ),
    );
    const cq: CompletionQueue = new CompletionQueue(adapter, ndk, options);
    return cq;
  }

  get depth(): number {
    return this.#depth;
  }

  /** Lets the adapter defer interrupts. The settings may take effect some time after the call. */
  moderate(options: ModerationOptions): void {
    expectSuccess(this.checkOpen().#moderate(options), "NdkControlCqInterruptModeration");
    this.#loop.onRun = null;
  }

  /** Lets `policy` choose the settings from now on, until `moderate` is called. */
  adapt(policy: ModerationPolicy): void {
    this.moderate(policy.initial);
    let wanted: ModerationOptions | null = null;
    this.#loop.onRun = (completions) => {
      wanted = policy.onHandlerRun(completions, this.#adapter.host.nowNs) ?? wanted;
      // A provider that is short of resources is asked again after the next run.
      if (wanted && this.#moderate(wanted) !== STATUS_INSUFFICIENT_RESOURCES) wanted = null;
    };
  }

  /** Every completion, batch by batch, until the CQ is closed. It throws if the CQ dies. */
  batches(options: BatchOptions = {}): AsyncIterableIterator<Completion[]> {
    const demand = this.#demand(options);
    return {
      next: () => this.#nextBatch(demand),
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  /** The next completion, for code that expects success: a failed one rejects, as does a close. */
  async next(): Promise<Completion> {
    const { done, value } = await this.#nextBatch(ONE);
    if (done) throw new NdkError(STATUS_CANCELLED, "The CQ was closed before the next completion");
    const completion = value[0] as Completion;
    if (completion.ok) return completion;
    const error = new NdkError(completion.status, `A ${completion.operation} request failed`);
    throw explained(error, this.#adapter.host, this.ndk);
  }

  /**
   * The loop of `batches` without promises or allocation: `handler` runs in the DPC, on results
   * that the next poll overwrites. Resolves when the CQ is closed, and rejects if it dies or
   * `handler` throws an NdkError.
   */
  consume(
    handler: (results: readonly NDK_RESULT_EX[], count: number) => void,
    options: BatchOptions = {},
  ): Promise<void> {
    const demand = this.#demand(options);
    return new Promise((resolve, reject) => {
      this.#loop.add({
        demand,
        stays: true,
        take: handler,
        end: (error) => (error ? reject(error) : resolve()),
      });
    });
  }

  /** Takes what is there now, up to `limit`. For a loop of your own, with `arm`. */
  poll(limit: number = DEFAULT_POLL_BATCH): Completion[] {
    this.checkOpen();
    const count = this.#loop.poll(Math.min(checked(pollBatchSchema, limit, "poll"), this.#depth));
    return toCompletions(this.#loop.results, count);
  }

  /** Arms the CQ. Resolves at its next callback or its close, and rejects if it dies. */
  arm(wakeOn: "any" | "solicited" | "errors" = "any"): Promise<void> {
    this.checkOpen();
    const armType = ARM_TYPES[checked(armSchema, wakeOn, "arm")];
    return new Promise((resolve, reject) => {
      this.#loop.arm(armType, { end: (error) => (error ? reject(error) : resolve()) });
    });
  }

  async resize(depth: number): Promise<void> {
    this.checkOpen();
    if (!this.#adapter.supportsCqResize)
      throw new NdkError(
        STATUS_NOT_SUPPORTED,
        "This adapter cannot resize a CQ: check adapter.supportsCqResize first",
      );
    checked(depthSchema(this.#adapter), depth, "resize");
    await succeeded("NdkResizeCq", (...completion) =>
      this.ndk.Dispatch.NdkResizeCq(this.ndk, depth, ...completion),
    );
    this.#depth = depth;
  }

  /** @internal */
  expectOwnRequests(): void {
    this.#loop.mayHoldOwnRequests = true;
  }

  /**
   * Fails every wait, for completions that will never come, until the function that it returns is called.
   * @internal
   */
  giveUp(error: NdkError): () => void {
    return this.#loop.suspend(error);
  }

  /** @internal */
  protected override stop(): void {
    this.#loop.end(this.reason);
  }

  /** @internal */
  protected release(): Promise<void> {
    return closed(this.ndk, this.ndk.Dispatch.NdkCloseCq);
  }

  #moderate(options: ModerationOptions): NTSTATUS {
    const { intervalUs, count } = moderationSettings(options);
    const supported = this.#adapter.supportsModeration;
    const { status } = resolveModeration({ intervalUs, count }, { depth: this.#depth, supported });
    if (status === STATUS_NOT_SUPPORTED) {
      throw new NdkError(
        status,
        "This adapter cannot moderate interrupts: check adapter.supportsModeration first",
      );
    }
    if (status === STATUS_INVALID_PARAMETER_MIX) {
      throw new NdkError(
        status,
        `Nothing would ever raise the interrupt: give an intervalUs, or a count of at most the depth, ${this.#depth}`,
      );
    }
    return this.ndk.Dispatch.NdkControlCqInterruptModeration(this.ndk, intervalUs, count);
  }

  #demand(options: BatchOptions): Demand {
    const { pollBatch, wakeOn, dpcBudget, spinUs } = checked(batchSchema, options, "batches");
    if (spinUs > 0 && !this.#adapter.host.spin)
      throw new NdkError(STATUS_NOT_SUPPORTED, "spinUs needs a host that has a spin method");
    return {
      pollBatch: Math.min(pollBatch, this.#depth),
      armType: ARM_TYPES[wakeOn],
      dpcBudget: dpcBudget ?? NO_BUDGET,
      spinNs: Math.round(1000 * spinUs),
    };
  }

  #nextBatch(demand: Demand): Promise<IteratorResult<Completion[], undefined>> {
    return new Promise((resolve, reject) => {
      this.#loop.add({
        demand,
        stays: false,
        take: (results, count) => resolve({ done: false, value: toCompletions(results, count) }),
        end: (error) => (error ? reject(error) : resolve({ done: true, value: undefined })),
      });
    });
  }
}

function depthSchema(adapter: ParentAdapter): z.ZodNumber {
  return z.int().min(1).max(adapter.info.MaxCqDepth);
}
