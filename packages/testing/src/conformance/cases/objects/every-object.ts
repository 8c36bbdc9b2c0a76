import * as ndk from "@ndkpi/types";
import { addressOf } from "../../harness/addresses.ts";
import type { Closable } from "../../harness/closing.ts";
import { sharedEndpointAt } from "../../harness/listening.ts";
import { createMr, createMw } from "../../harness/memory.ts";
import { connected, type Pair } from "../../harness/scene.ts";
import { SharedQueue } from "../../harness/shared-queue.ts";
import type { Side } from "../../harness/side.ts";

export interface EveryObject {
  readonly pair: Pair;
  /** Each object, with the type that it must state. */
  readonly objects: readonly (readonly [Closable | ndk.NDK_ADAPTER, number])[];
}

/** A connection, and an object of each kind that the adapter has. */
export async function everyObject(a: Side, b: Side): Promise<EveryObject> {
  const pair = await connected(a, b);
  const { client, server, listening } = pair;
  const objects: [Closable | ndk.NDK_ADAPTER, number][] = [
    [a.adapter, ndk.NdkObjectTypeAdapter],
    [await a.pd(), ndk.NdkObjectTypePd],
    [client.qp, ndk.NdkObjectTypeQp],
    [client.requests.cq, ndk.NdkObjectTypeCq],
    [client.handshake.connector, ndk.NdkObjectTypeConnector],
    [server.handshake.connector, ndk.NdkObjectTypeConnector],
    [listening.listener, ndk.NdkObjectTypeListener],
    [await createMr(a, false), ndk.NdkObjectTypeMr],
    [await a.create(sharedEndpointAt(a, addressOf(a))), ndk.NdkObjectTypeSharedEndpoint],
  ];
  if (a.info.MaxWindowSize > 0) objects.push([await createMw(a), ndk.NdkObjectTypeMw]);
  if (a.info.MaxSrqDepth > 0)
    objects.push([(await SharedQueue.create(a)).srq, ndk.NdkObjectTypeSrq]);
  return { pair, objects };
}
