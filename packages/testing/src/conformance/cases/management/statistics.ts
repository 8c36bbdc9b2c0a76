import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { aborting } from "../../harness/access.ts";
import { reject } from "../../harness/handshake.ts";
import { Region } from "../../harness/memory.ts";
import { overrun } from "../../harness/overrun.ts";
import { connected, defineCase, part, strangers } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { assertFailure, assertSuccess } from "../../harness/statuses.ts";
import { query } from "./query.ts";

type Counter = keyof ndk.NDIS_NDK_PERFORMANCE_COUNTERS;

const RULE = "OID_NDK_STATISTICS; NDIS_NDK_PERFORMANCE_COUNTERS";

export const STATISTICS_CASES: readonly ConformanceCase[] = [
  defineCase("the counters follow a connection from start to end", RULE, async ({ a, b }) => {
    const [ours, theirs] = [new Counters(a), new Counters(b)];
    const { client, server } = await connected(a, b);
    await ours.assertRisen({ Connect: 1, Accept: 0, ActiveConnection: 1 });
    await theirs.assertRisen({ Connect: 0, Accept: 1, ActiveConnection: 1 });
    await part(client, server);
    await Promise.all([client.handshake.close(), server.handshake.close()]);
    for (const counters of [ours, theirs])
      await counters.assertRisen({ ActiveConnection: 0, ConnectFailure: 0, ConnectionError: 0 });
  }),

  defineCase("an attempt that is refused counts as a failure", RULE, async ({ a, b }) => {
    const counters = new Counters(a);
    const { client, listening } = await strangers(a, b);
    const connect = client.handshake.connect(listening.address);
    assertSuccess(reject(await listening.nextRequest()));
    assertFailure(await connect);
    await counters.assertRisen({ ConnectFailure: 1, Connect: 0, ActiveConnection: 0 });
  }),

  defineCase("an abort counts as a connection's error", RULE, async ({ a, b }) => {
    const both = [new Counters(a), new Counters(b)];
    await (await aborting(a, b)).client.handshake.peerLeaves();
    for (const counters of both)
      await counters.assertRisen({ ConnectionError: 1, ConnectFailure: 0 });
  }),

  defineCase("an overrun counts as a CQ's error", RULE, async ({ a }) => {
    const counters = new Counters(a);
    await overrun(a);
    await counters.assertRisen({ CQError: 1 });
  }),

  defineCase(
    "octets and frames are counted in both directions",
    RULE,
    async ({ a, b, waiting }) => {
      const { client } = await connected(a, b);
      const length = 2 * ndk.PAGE_SIZE;
      const [source, target] = [
        (await Region.create(a, length)).fill(),
        await Region.create(b, length),
      ];
      const [ours, theirs] = [new Counters(a), new Counters(b)];
      assertSuccess(await client.outcome(client.write([source.sge()], target.remote())));
      await target.receives(source.bytes);
      // Headers and acknowledgements add to these, each transport in its own way.
      for (const [counters, counter, least] of [
        [ours, "RDMAOutOctets", length],
        [ours, "RDMAOutFrames", 1],
        [theirs, "RDMAInOctets", length],
        [theirs, "RDMAInFrames", 1],
      ] as const)
        await waiting.until(
          `${counter} to rise by ${least}`,
          () => counters.rise(counter) >= least,
        );
    },
  ),
];

/** One adapter's counters, measured from now. */
class Counters {
  readonly #side: Side;
  readonly #atStart: ndk.NDIS_NDK_PERFORMANCE_COUNTERS;

  constructor(side: Side) {
    this.#side = side;
    this.#atStart = { ...query(side, ndk.OID_NDK_STATISTICS).CounterSet };
  }

  rise(counter: Counter): number {
    return query(this.#side, ndk.OID_NDK_STATISTICS).CounterSet[counter] - this.#atStart[counter];
  }

  /** The pages do not say how soon a counter moves, so each is waited for. */
  async assertRisen(rises: Partial<Record<Counter, number>>): Promise<void> {
    for (const [counter, rise] of Object.entries(rises) as [Counter, number][])
      await this.#side.waiting.until(
        `${counter} to be ${rise} above its start`,
        () => this.rise(counter) === rise,
      );
  }
}
