import type { NDK_SHARED_ENDPOINT } from "@ndkpi/types";
import { checked } from "../resources/ndk-error.ts";
import type { ParentAdapter } from "../resources/parents.ts";
import { closed, created } from "../resources/pending.ts";
import { Resource } from "../resources/resource.ts";
import {
  type Endpoint,
  localEndpoint,
  localEndpointSchema,
  queryEndpoint,
  sockaddrOf,
} from "./endpoint.ts";

/** One local address and port for connections to many peers: pass it to `connect` as `from`. */
export class SharedEndpoint extends Resource {
  /** @internal */
  protected override readonly kind = "shared endpoint";
  /** The interface-level object. */
  readonly ndk: NDK_SHARED_ENDPOINT;
  readonly #endpoint: Endpoint;

  private constructor(adapter: ParentAdapter, ndk: NDK_SHARED_ENDPOINT) {
    super(adapter);
    this.ndk = ndk;
    this.#endpoint = queryEndpoint(ndk, ndk.Dispatch.NdkGetLocalAddress);
  }

  /** @internal */
  static async create(adapter: ParentAdapter, at: Partial<Endpoint>): Promise<SharedEndpoint> {
    const address = sockaddrOf(
      localEndpoint(adapter.host, checked(localEndpointSchema, at, "createSharedEndpoint")),
    );
    const ndk = await created<NDK_SHARED_ENDPOINT>("NdkCreateSharedEndpoint", (...creation) =>
      adapter.ndk.Dispatch.NdkCreateSharedEndpoint(adapter.ndk, ...address, ...creation),
    );
    return new SharedEndpoint(adapter, ndk);
  }

  get endpoint(): Endpoint {
    return { ...this.#endpoint };
  }

  /** @internal */
  protected release(): Promise<void> {
    return closed(this.ndk, this.ndk.Dispatch.NdkCloseSharedEndpoint);
  }
}
