import { Layer, NONE } from "./layer.ts";
import { DATAGRAM_HEADER_BYTES, OPERATIONS, TRANSPORT_HEADER_BYTES } from "./opcodes.ts";
import { Packet } from "./packet.ts";
import {
  CONTENT,
  IP_TUNNELS,
  LINK_LAYERS,
  LINK_TYPE,
  udpTunnelAt,
  WRAPPERS,
  type Wrapper,
} from "./wrappers.ts";

const PROTOCOL = { tcp: 6, udp: 17, fragment: 44, authentication: 51, sctp: 132 } as const;
/** Hop-by-hop, routing, fragment, authentication and destination options. */
const IPV6_EXTENSIONS: readonly number[] = [0, 43, 44, 51, 60];
export const LEAST_TCP_HEADER_BYTES: number = 20;
const BYTES = { ethernet: 14, ipv4: 20, ipv6: 40, udp: 8, localRoute: 8, ipoib: 4 } as const;
const ROCE_V2_PORT: number = 4791;
/** What follows InfiniBand's local route header. */
const LINK_NEXT = { transport: 2, globalRoute: 3 } as const;
const MOST_LAYERS: number = 8;

/** What filters and protocols ask about, of one packet at a time. Offsets are into its view. */
export class Headers {
  packet: Packet = new Packet();
  /** Whether the snap length, or fragmentation, hides headers beyond those that were found. */
  isCutShort: boolean = false;
  /** The outermost first. Only `layerCount` of them are this packet's. */
  readonly layers: readonly Layer[] = Array.from({ length: MOST_LAYERS }, () => new Layer());
  layerCount: number = 0;
  /** The layer that names its two hosts: the innermost, except that InfiniBand goes by LIDs. */
  hosts: Layer | undefined;
  /** Where InfiniBand's base transport header begins, or NONE. */
  transportAt: number = NONE;
  /** Where a TCP header begins, or NONE. It belongs to the innermost layer. */
  tcpAt: number = NONE;
  /** Where the innermost IP packet would end if it were whole. */
  ipEnd: number = 0;
  /** The EtherType at which the reading stopped because it is not known, or NONE. */
  unopenedType: number = NONE;
  /** Where what was captured of it ends. */
  end: number = 0;
  #linkType: number = NONE;
  #link: Wrapper | undefined;

  get isKnownLink(): boolean {
    return this.#link !== undefined;
  }

  get innermost(): Layer {
    return this.layers[this.layerCount - 1] as Layer;
  }

  read(packet: Packet): void {
    const { view, start, end, linkType } = packet;
    // A Map's lookup, or the storing of an object, would cost as much as a whole header does.
    if (packet !== this.packet) this.packet = packet;
    if (linkType !== this.#linkType) this.#takeLinkType(linkType);
    this.isCutShort = false;
    this.layerCount = 0;
    this.hosts = undefined;
    this.transportAt = NONE;
    this.tcpAt = NONE;
    this.unopenedType = NONE;
    this.end = end;
    this.ipEnd = Math.max(end, start + packet.wireBytes);
    const ipAt = start + BYTES.ethernet;
    // Nearly every packet is like this, and V8 inlines none of the general way.
    if (linkType === LINK_TYPE.ethernet && ipAt <= end && view.getUint16(ipAt - 2) === CONTENT.ipv4)
      this.#readIpv4(ipAt);
    else if (this.#link) this.#unwrap(this.#link, start);
  }

  #takeLinkType(linkType: number): void {
    this.#linkType = linkType;
    this.#link = LINK_LAYERS.get(linkType);
  }

  #has(at: number, bytes: number): boolean {
    this.isCutShort ||= at + bytes > this.end;
    return !this.isCutShort;
  }

  #unwrap(outermost: Wrapper, start: number): void {
    const { view } = this.packet;
    let at = start;
    for (let wrapper: Wrapper | undefined = outermost; wrapper; ) {
      if (!this.#has(at, wrapper.leastBytes)) return;
      const content = wrapper.content(view, at);
      at += wrapper.bytes(view, at);
      if (this.#readAddressed(content, at)) return;
      wrapper = WRAPPERS.get(content);
      if (!wrapper) this.unopenedType = content;
    }
  }

  /** Returns false for content that has no addresses of its own. */
  #readAddressed(content: number, at: number): boolean {
    if (content === CONTENT.ipv4) this.#readIpv4(at);
    else if (content === CONTENT.ipv6) this.#readIpv6(at);
    else if (content === CONTENT.roceV1) this.#readGlobalRoute(at);
    else if (content === CONTENT.infiniband) this.#readInfiniBand(at);
    else return false;
    return true;
  }

  #readTunnel(content: number, at: number): void {
    const wrapper = WRAPPERS.get(content);
    if (wrapper) this.#unwrap(wrapper, at);
    else this.#readAddressed(content, at);
  }

  #addLayer(sourceAt: number, destinationAt: number, addressBytes: number): boolean {
    const layer = this.layers[this.layerCount];
    this.isCutShort ||= !layer;
    if (!layer) return false;
    this.layerCount++;
    this.hosts = layer;
    if (layer.view !== this.packet.view) layer.view = this.packet.view;
    layer.sourceAt = sourceAt;
    layer.destinationAt = destinationAt;
    layer.addressBytes = addressBytes;
    layer.sourcePort = NONE;
    layer.destinationPort = NONE;
    return true;
  }

  #readIpv4(at: number): void {
    if (!this.#has(at, BYTES.ipv4) || !this.#addLayer(at + 12, at + 16, 4)) return;
    const { view } = this.packet;
    this.#setLength(at, view.getUint16(at + 2));
    const isLaterFragment = (view.getUint16(at + 6) & 0x1fff) !== 0;
    if (isLaterFragment) this.isCutShort = true;
    else this.#readProtocol(view.getUint8(at + 9), at + (view.getUint8(at) & 0xf) * 4);
  }

  #readIpv6(start: number): void {
    if (!this.#addIpv6Layer(start)) return;
    const { view } = this.packet;
    let at = start + BYTES.ipv6;
    let protocol = view.getUint8(start + 6);
    this.#setLength(at, view.getUint16(start + 4));
    while (IPV6_EXTENSIONS.includes(protocol)) {
      if (!this.#has(at, 4)) return;
      if (protocol === PROTOCOL.fragment && view.getUint16(at + 2) >> 3 !== 0) {
        this.isCutShort = true;
        return;
      }
      const unit = protocol === PROTOCOL.authentication ? 4 : 8;
      protocol = view.getUint8(at);
      at += 8 + view.getUint8(at + 1) * unit;
    }
    this.#readProtocol(protocol, at);
  }

  #addIpv6Layer(at: number): boolean {
    return this.#has(at, BYTES.ipv6) && this.#addLayer(at + 8, at + 24, 16);
  }

  /** A sender that leaves segmentation to its adapter writes a length of 0. */
  #setLength(from: number, bytes: number): void {
    if (bytes === 0) return;
    this.ipEnd = from + bytes;
    this.end = Math.min(this.end, this.ipEnd);
  }

  #readProtocol(protocol: number, at: number): void {
    if (protocol !== PROTOCOL.tcp && protocol !== PROTOCOL.udp && protocol !== PROTOCOL.sctp) {
      const tunnel = IP_TUNNELS.get(protocol);
      if (tunnel) this.#readTunnel(tunnel, at);
      return;
    }
    if (!this.#has(at, 4)) return;
    const layer = this.innermost;
    layer.sourcePort = layer.view.getUint16(at);
    layer.destinationPort = layer.view.getUint16(at + 2);
    if (protocol === PROTOCOL.tcp && at + LEAST_TCP_HEADER_BYTES <= this.end) this.tcpAt = at;
    if (protocol !== PROTOCOL.udp) return;
    const tunnel = udpTunnelAt(layer.destinationPort);
    if (tunnel) this.#readTunnel(tunnel, at + BYTES.udp);
    else if (layer.destinationPort === ROCE_V2_PORT) this.#readTransport(at + BYTES.udp);
  }

  #readInfiniBand(at: number): void {
    if (!this.#has(at, BYTES.localRoute) || !this.#addLayer(at + 6, at + 2, 2)) return;
    const lids = this.innermost;
    const next = lids.view.getUint8(at + 1) & 3;
    if (next === LINK_NEXT.globalRoute) this.#readGlobalRoute(at + BYTES.localRoute);
    else if (next === LINK_NEXT.transport) this.#readTransport(at + BYTES.localRoute);
    if (this.transportAt !== NONE) this.#readIpoib(this.transportAt);
    this.hosts = lids;
  }

  /** It has the layout of IPv6's header, with GIDs for addresses. */
  #readGlobalRoute(at: number): void {
    if (this.#addIpv6Layer(at)) this.#readTransport(at + BYTES.ipv6);
  }

  #readTransport(at: number): void {
    if (this.#has(at, TRANSPORT_HEADER_BYTES)) this.transportAt = at;
  }

  /** Nothing announces IPoIB. A send is taken for it if it begins with its header (RFC 4391). */
  #readIpoib(transportAt: number): void {
    const { view } = this.packet;
    const operation = OPERATIONS.get(view.getUint8(transportAt));
    if (operation?.kind !== "send" || !operation.begins) return;
    const at =
      transportAt + TRANSPORT_HEADER_BYTES + (operation.isDatagram ? DATAGRAM_HEADER_BYTES : 0);
    if (at + BYTES.ipoib >= this.end || view.getUint16(at + 2) !== 0) return;
    const [content, version] = [view.getUint16(at), view.getUint8(at + BYTES.ipoib) >> 4];
    if (content === CONTENT.ipv4 && version === 4) this.#readIpv4(at + BYTES.ipoib);
    else if (content === CONTENT.ipv6 && version === 6) this.#readIpv6(at + BYTES.ipoib);
  }
}
