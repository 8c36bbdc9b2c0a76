import {
  type NDK_SHARED_ENDPOINT,
  type NDK_SHARED_ENDPOINT_DISPATCH,
  NdkObjectTypeSharedEndpoint,
  type SOCKADDR,
} from "@ndkpi/types";
import { giveAddress } from "../connections/addresses.ts";
import { closeObject, ProviderObject, queryExtension } from "../driver/provider-object.ts";

export class SharedEndpoint extends ProviderObject implements NDK_SHARED_ENDPOINT {
  readonly Dispatch: NDK_SHARED_ENDPOINT_DISPATCH = SHARED_ENDPOINT_DISPATCH;
  readonly address: SOCKADDR;
  /** Where its connections go: it can have only one to each place. */
  readonly destinations = new Set<string>();

  constructor(adapter: ProviderObject, address: SOCKADDR) {
    super(adapter.driver, NdkObjectTypeSharedEndpoint, "shared endpoint", [adapter]);
    this.address = address;
  }

  protected override onClosed(): void {
    this.driver.endpoints.release(this.address);
  }
}

const SHARED_ENDPOINT_DISPATCH: NDK_SHARED_ENDPOINT_DISPATCH = {
  NdkCloseSharedEndpoint: closeObject,
  NdkQueryExtension: queryExtension,
  NdkGetLocalAddress: (endpoint, ...out) =>
    giveAddress((endpoint as SharedEndpoint).address, ...out),
};
