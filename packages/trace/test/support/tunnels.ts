import { ethernet, hex, ipv4, ipv6, udp } from "./captures.ts";

const join = (header: string, payload: Buffer) => Buffer.concat([hex(header), payload]);
const inGre = (header: string, payload: Buffer) =>
  ethernet("0800", ipv4(100, 200, join(header, payload), 47));
const inUdp = (port: number, header: string, payload: Buffer) =>
  ethernet("0800", ipv4(100, 200, udp(50_000, port, join(header, payload))));
/** Without its Ethernet header. */
const bare = (frame: Buffer) => frame.subarray(14);
const tagged = (tag: string, frame: Buffer) =>
  Buffer.concat([frame.subarray(0, 12), hex(tag), frame.subarray(12)]);
const vxlan = (frame: Buffer) => inUdp(4789, "08000000 00006400", frame);

/** Each wraps an Ethernet frame that holds IPv4, from 10.0.0.100 to 10.0.0.200. */
export const TUNNELS: Record<string, (frame: Buffer) => Buffer> = {
  VXLAN: vxlan,
  "VXLAN-GPE": (frame) => inUdp(4790, "0c000001 00006400", bare(frame)),
  Geneve: (frame) => inUdp(6081, "0000 6558 00006400", frame),
  "Geneve with options": (frame) => inUdp(6081, "0200 6558 00006400 ffff0101 00000000", frame),
  GRE: (frame) => inGre("0000 0800", bare(frame)),
  "GRE with every field": (frame) => inGre("b000 0800 00000000 00000007 00000001", bare(frame)),
  "GRE in UDP": (frame) => inUdp(4754, "0000 0800", bare(frame)),
  NVGRE: (frame) => inGre("2000 6558 00006400", frame),
  "ERSPAN I": (frame) => inGre("0000 88be", frame),
  "ERSPAN II": (frame) => inGre("1000 88be 00000001 10000001 00000000", frame),
  "ERSPAN III": (frame) => inGre("1000 22eb 00000001 20000001 00000000 00000000", frame),
  "ERSPAN III with a subheader": (frame) =>
    inGre("1000 22eb 00000001 20000001 00000000 00000001 0c000000 00000000", frame),
  "MPLS in GRE": (frame) => inGre("0000 8847 00010040 00020140", bare(frame)),
  "VN-Tag in ERSPAN": (frame) => inGre("0000 88be", tagged("8926 80010002", frame)),
  "E-Tag in ERSPAN": (frame) => inGre("0000 88be", tagged("893f 0000 0001 0000", frame)),
  "IP in IP": (frame) => ethernet("0800", ipv4(100, 200, bare(frame), 4)),
  "VXLAN mirrored over IPv6": (frame) =>
    ethernet("86dd", ipv6(7, 8, join("0000 88be", vxlan(frame)), 47)),
};
