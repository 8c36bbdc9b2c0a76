import { type Address, addressAt } from "./endpoint.ts";

/** In place of a port or an offset: the packet has none, as far as the capture shows. */
export const NONE: number = -1;

/** One header with addresses, and the ports that go with them. A tunnelled packet has several. */
export class Layer {
  view: DataView = new DataView(new ArrayBuffer(0));
  sourceAt: number = 0;
  destinationAt: number = 0;
  /** 2 for InfiniBand's LIDs, 4 for IPv4, and 16 for IPv6 and GIDs. */
  addressBytes: number = 0;
  sourcePort: number = NONE;
  destinationPort: number = NONE;

  get source(): Address {
    return addressAt(this.view, this.sourceAt, this.addressBytes);
  }

  get destination(): Address {
    return addressAt(this.view, this.destinationAt, this.addressBytes);
  }
}
