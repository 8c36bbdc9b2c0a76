import { type NDK_ADAPTER_INFO, type NdkHost, type NTSTATUS, PAGE_SIZE } from "@ndkpi/types";
import type { CaseOutcome, ConformanceCase } from "../fixture/case.ts";
import { messageOf } from "../fixture/message-of.ts";
import type { ProviderFixture } from "../fixture/provider.ts";
import { End, type EndOptions } from "./end.ts";
import type { Terms } from "./handshake.ts";
import { Listening } from "./listening.ts";
import { Side } from "./side.ts";
import { assertSuccess } from "./statuses.ts";
import { Waiting } from "./waiting.ts";

/** What a case works with. `a` connects, and `b` listens. */
export interface Scene {
  readonly a: Side;
  readonly b: Side;
  readonly waiting: Waiting;
  /** Opens one more adapter. */
  open(host: NdkHost): Side;
}

/** What the cases take for granted. The pages set no such floors, so a lesser adapter is skipped. */
const FLOORS = [
  ["MaxCqDepth", 16],
  ["MaxInitiatorQueueDepth", 16],
  ["MaxReceiveQueueDepth", 16],
  ["MaxInboundReadLimit", 1],
  ["MaxOutboundReadLimit", 1],
  ["MaxTransferLength", 4 * PAGE_SIZE],
  ["MaxRegistrationSize", 4 * PAGE_SIZE],
] as const satisfies readonly (readonly [keyof NDK_ADAPTER_INFO, number])[];

class Skip extends Error {}

/** Skips the case unless `condition` holds. */
export function needs(condition: boolean, reason: string): void {
  if (!condition) throw new Skip(reason);
}

export function defineCase(
  name: string,
  rule: string,
  body: (scene: Scene) => Promise<void>,
): ConformanceCase {
  const aboveFloors = (scene: Scene): Promise<void> => {
    for (const [limit, least] of FLOORS)
      needs(
        Math.min(scene.a.info[limit], scene.b.info[limit]) >= least,
        `The cases need a ${limit} of ${least} or more.`,
      );
    return body(scene);
  };
  return { name, rule, run: (fixture, onFailure) => play(fixture, aboveFloors, onFailure) };
}

/** Runs `body`, closes all that it opened, and checks what the callbacks noted. */
export function play(
  fixture: ProviderFixture,
  body: (scene: Scene) => Promise<void>,
  onFailure?: () => void,
): Promise<CaseOutcome> {
  return fixture.run(async () => {
    const waiting = new Waiting(fixture);
    const sides: Side[] = [];
    const open = (host: NdkHost): Side => {
      const side = new Side(host, waiting);
      sides.push(side);
      return side;
    };
    const closeAll = (): Promise<unknown> => Promise.all(sides.map((side) => side.closeAll()));
    const violations = (): string[] => sides.flatMap((side) => side.calls.violations);

    let outcome: CaseOutcome = { status: "passed" };
    try {
      const [a, b] = [open(fixture.hosts[0]), open(fixture.hosts[1])];
      await body({ a, b, waiting, open });
    } catch (error) {
      if (!(error instanceof Skip)) {
        onFailure?.();
        // What was noted earlier may be the cause.
        const messages = new Set([...violations(), messageOf(error)]);
        // A close that fails or hangs must not hide the first failure.
        await Promise.race([closeAll().catch(() => {}), waiting.quiet()]);
        throw messages.size > 1 ? new Error([...messages].join("\n"), { cause: error }) : error;
      }
      outcome = { status: "skipped", reason: error.message };
    }
    await closeAll();
    await waiting.quiet();
    if (violations().length > 0) throw new Error([...new Set(violations())].join("\n"));
    return outcome;
  });
}

/** Takes a handshake as far as the client's NdkConnect succeeding. */
export async function offer(
  client: End,
  server: End,
  listening: Listening,
  terms: Terms = {},
): Promise<{ accepted: Promise<NTSTATUS> }> {
  const connected = client.handshake.connect(listening.address, terms);
  const accepted = server.handshake.accept(await listening.nextRequest(), terms);
  assertSuccess(await connected);
  return { accepted };
}

export async function join(
  client: End,
  server: End,
  listening: Listening,
  terms: Terms = {},
): Promise<void> {
  const { accepted } = await offer(client, server, listening, terms);
  assertSuccess(await client.handshake.complete(terms));
  assertSuccess(await accepted);
}

export interface Pair {
  readonly client: End;
  readonly server: End;
  readonly listening: Listening;
}

export interface PairOptions extends Terms {
  readonly client?: EndOptions;
  readonly server?: EndOptions;
}

/** A queue pair on each side and a listener, not yet connected. */
export async function strangers(a: Side, b: Side, options: PairOptions = {}): Promise<Pair> {
  return {
    client: await End.create(a, options.client),
    server: await End.create(b, options.server),
    listening: await Listening.start(b),
  };
}

export async function connected(a: Side, b: Side, options: PairOptions = {}): Promise<Pair> {
  const pair = await strangers(a, b, options);
  await join(pair.client, pair.server, pair.listening, options);
  return pair;
}

/** Sends one empty message, and takes the sender's completion but not the receiver's. */
export async function deliver(from: End, to: End, flags = 0): Promise<void> {
  assertSuccess(to.receive());
  assertSuccess(await from.outcome(from.send([], flags)));
  await from.side.waiting.quiet();
}

/** A provider may hold one side's disconnect until the other has answered with its own. */
export async function partAnyhow(leaver: End, peer: End): Promise<NTSTATUS[]> {
  const left = leaver.handshake.disconnect();
  await peer.handshake.peerLeaves();
  return Promise.all([peer.handshake.disconnect(), left]);
}

/** For a connection with no initiator request outstanding, whose disconnect must be graceful. */
export async function part(leaver: End, peer: End): Promise<void> {
  (await partAnyhow(leaver, peer)).forEach(assertSuccess);
}
