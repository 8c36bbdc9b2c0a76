import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { End } from "./end.ts";
import type { Queue } from "./queue.ts";
import { connected, needs, type Pair, type Scene } from "./scene.ts";
import { assertSuccess } from "./statuses.ts";
import type { Waiting } from "./waiting.ts";

/** A connection, for timing the callbacks of its server's receive CQ. */
export class Timed {
  static readonly DEPTH = 16;
  readonly queue: Queue;
  readonly #client: End;
  readonly #server: End;
  readonly #waiting: Waiting;

  private constructor({ client, server }: Pair) {
    this.queue = server.receives;
    this.#client = client;
    this.#server = server;
    this.#waiting = server.side.waiting;
  }

  static async create({ a, b }: Scene): Promise<Timed> {
    return new Timed(await connected(a, b, { server: { receiveCq: { depth: Timed.DEPTH } } }));
  }

  /** Skips the case on an adapter that cannot moderate. */
  static createWithFlag(scene: Scene): Promise<Timed> {
    needs(
      scene.b.has(ndk.NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED),
      "The adapter lacks the moderation flag.",
    );
    return Timed.create(scene);
  }

  /** Makes the call, and waits until its settings must hold. */
  moderate(intervalUs: number, count: number): Promise<void> {
    assertAccepted(this.queue.moderate(intervalUs, count));
    return this.#waiting.settle();
  }

  /** Sends messages one after another, and waits for each as long as an unmoderated callback can take. */
  async send(count = 1, flags = 0): Promise<void> {
    for (let sent = 0; sent < count; sent++) {
      [this.#server.receive(), this.#client.send([], flags)].forEach(assertSuccess);
      await this.#waiting.sleep(this.#waiting.toleranceNs);
      this.#client.requests.poll();
    }
  }

  /** The time from one send to its callback. Infinity if an unmoderated one would have come by now. */
  async timeCallbackNs(): Promise<number> {
    const { host } = this.#server.side;
    const startNs = host.nowNs;
    const notified = new Promise<number>((resolve) => {
      this.queue.onNotify = () => resolve(host.nowNs - startNs);
    });
    this.queue.arm();
    [this.#server.receive(), this.#client.send()].forEach(assertSuccess);
    const overdue = this.#waiting.sleep(this.#waiting.toleranceNs).then(() => Infinity);
    const timeNs = await Promise.race([notified, overdue]);
    this.queue.onNotify = null;
    await this.queue.next();
    this.#client.requests.poll();
    return timeNs;
  }

  /** The callback has come once `messages` have been sent and `deferralUs` more have passed. */
  assertDeadline(messages: number, deferralUs: number): Promise<void> {
    return this.assertNotifiedBy(
      `within ${deferralUs} µs of completion ${messages}, even allowing for toleranceNs`,
      async () => {
        await this.send(messages);
        await this.#waiting.sleep(deferralUs * 1000);
      },
    );
  }

  /**
   * The callback has come by the end of `traffic`. It is tried twice, because a timer may run from
   * the last interrupt, and because settings must outlast one.
   */
  async assertNotifiedBy(
    deadline: string,
    traffic: () => Promise<void>,
    armType: number = ndk.NDK_CQ_NOTIFY_ANY,
  ): Promise<void> {
    for (const arm of ["first", "second"]) {
      const before = this.queue.notifications.length;
      this.queue.arm(armType);
      await traffic();
      assert.ok(
        this.queue.notifications.length > before,
        `The ${arm} arm had no callback ${deadline}.`,
      );
      await this.#waiting.quiet();
      this.queue.poll();
      await this.#waiting.quiet();
    }
  }
}

/** A provider with the flag may refuse valid settings for one reason only. */
export function assertAccepted(status: ndk.NTSTATUS): void {
  needs(status !== ndk.STATUS_INSUFFICIENT_RESOURCES, "The provider was short of resources.");
  assertSuccess(status);
}
