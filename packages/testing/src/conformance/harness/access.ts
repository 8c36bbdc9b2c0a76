import * as ndk from "@ndkpi/types";
import { Mapping, type Memory, Region, type Remote } from "./memory.ts";
import { connected, type Pair } from "./scene.ts";
import type { Side } from "./side.ts";
import { assertFailure, assertSuccess } from "./statuses.ts";

const PROBE_BYTES = 8;
const ALL_OP_RIGHTS =
  ndk.NDK_OP_FLAG_ALLOW_REMOTE_READ |
  ndk.NDK_OP_FLAG_ALLOW_REMOTE_WRITE |
  ndk.NDK_OP_FLAG_RDMA_READ_SINK;

export interface Registered {
  readonly pair: Pair;
  readonly mapping: Mapping;
  readonly remote: Remote;
}

/** A connection whose server has fast-registered memory, by default with every right. */
export async function registered(
  a: Side,
  b: Side,
  flags: number = ALL_OP_RIGHTS,
): Promise<Registered> {
  const [pair, mapping] = [await connected(a, b), await Mapping.create(b)];
  assertSuccess(await pair.server.outcome(pair.server.fastRegister(mapping, flags)));
  return { pair, mapping, remote: mapping.remote() };
}

/** A connection that the server's provider must abort: it gets a dead token to invalidate. */
export async function aborting(a: Side, b: Side): Promise<Pair> {
  const { pair, mapping, remote } = await registered(a, b);
  const { client, server } = pair;
  assertSuccess(await server.outcome(server.invalidate(mapping.mr)));
  [server.receive(), client.sendAndInvalidate(remote.token)].forEach(assertSuccess);
  return pair;
}

/** The client cannot write at `remote`. This may cost the connection. */
export async function assertUnwritable(
  { client }: Pair,
  target: Memory,
  remote: Remote,
): Promise<void> {
  const source = (await Region.create(client.side, PROBE_BYTES)).fill();
  await client.assertRefused(client.write([source.sge()], remote));
  target.assertUntouched();
}

/** The client cannot read at `remote`. This may cost the connection. */
export async function assertUnreadable({ client }: Pair, remote: Remote): Promise<void> {
  const target = await Region.create(client.side, PROBE_BYTES);
  assertFailure(await client.outcome(client.read([target.sge()], remote)));
  target.assertUntouched();
}
