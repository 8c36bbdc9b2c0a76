import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { type ReadArrivalsOptions, readArrivals, readTraffic } from "@ndkpi/trace";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  EPOCH_NS,
  ethernet,
  hex,
  ipv4,
  ipv6,
  numbered,
  pcap,
  pcapng,
  transportHeader,
  udp,
} from "../support/captures.ts";
import { hasTraces, inPieces, read, refusal, times, traces } from "../support/reading.ts";

const FRAME = ethernet("0800", ipv4(1, 2, udp(5000, 445)));
const RECORD_BYTES = 16 + FRAME.length;
const at = (...offsetsNs: number[]) =>
  offsetsNs.map((offset): [bigint, Buffer] => [EPOCH_NS + BigInt(offset), FRAME]);
const ng = pcapng();
const section = (...blocks: Buffer[]) => Buffer.concat([ng.section(), ...blocks]);

describe("times", () => {
  test.each([
    [false, false],
    [false, true],
    [true, false],
    [true, true],
  ])("pcap, big-endian %s, nanoseconds %s", async (bigEndian, nanoseconds) => {
    const file = pcap(at(1000, 3001, 2_000_000_000), { bigEndian, nanoseconds });
    const { format, timesNs, meaning } = await read(gzipSync(file));
    expect([format, [...timesNs]]).toEqual(["pcap", [0, nanoseconds ? 2001 : 2000, 1_999_999_000]]);
    expect(meaning).toContain("a packet is not a completion");
  });

  test("any resolution gives the nearest nanosecond, however the bytes are cut", async () => {
    const resolution = fc.oneof(
      fc.integer({ min: 0, max: 12 }),
      fc.integer({ min: 128, max: 168 }),
    );
    const gaps = fc.array(fc.bigInt(0n, 1_000_000n), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(
      resolution,
      gaps,
      fc.boolean(),
      fc.integer({ min: 1, max: 90 }),
      fc.bigInt(0n, 2n ** 31n),
      async (code, offsets, bigEndian, pieceBytes, seconds) => {
        const perSecond = code < 128 ? 10n ** BigInt(code) : 2n ** BigInt(code - 128);
        // Just short of a whole second, where a double's estimate of the seconds is off.
        const origin = ((seconds + 1n) * perSecond - 1n) % 2n ** 63n;
        const ticks = offsets.map((offset) => origin + offset);
        const blocks = pcapng(bigEndian);
        const file = Buffer.concat([
          blocks.section(),
          blocks.interface(code),
          ...ticks.map((tick) => blocks.packet(0, tick)),
        ]);
        const ns = ticks
          .map((tick) => (2n * tick * 10n ** 9n + perSecond) / (2n * perSecond))
          .sort((a, b) => Number(a - b));
        const { timesNs } = await readArrivals(inPieces(file, pieceBytes));
        expect([...timesNs]).toEqual(ns.map((time) => Number(time - (ns[0] as bigint))));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("each section has its own byte order, and each interface its own clock", async () => {
    const big = pcapng(true);
    const { format, timesNs, warnings } = await read(
      section(
        ng.interface(),
        ng.interface(9, 100),
        ng.packet(0, 100_000_000n),
        ng.packet(1, 7n),
        big.section(),
        big.interface(3, -1),
        big.obsoletePacket(0, 101_002n),
      ),
    );
    expect([format, [...timesNs]]).toEqual(["pcapng", [0, 7, 2_000_000]]);
    expect(warnings).toEqual(["The packets of 3 interfaces were merged into one stream."]);
  });

  test("packets without a time, and drops, are named", async () => {
    const untimed = ng.block(3, hex("01000000 00"));
    const { warnings } = await read(
      section(ng.interface(), untimed, ng.packet(0, 1n), ng.statistics(0, 2), ng.statistics(0, 5)),
    );
    expect(warnings.join(" ")).toMatch(/1 untimed packet \(byte offset 48\).* 5 dropped packets/);
  });

  test("a packet may be larger than a chunk", async () => {
    const file = numbered([FRAME, Buffer.alloc(200_000), FRAME]);
    expect([...(await readArrivals(Readable.from([file]))).timesNs]).toEqual([0, 1, 2]);
  });
});

describe("filters", () => {
  const count = async (file: Buffer, options: ReadArrivalsOptions) =>
    (await times(file, options)).length;
  const mixed = numbered([
    ethernet("0800", ipv4(1, 2, udp(5000, 445), 6)),
    ethernet("0800", ipv4(2, 1, udp(445, 5000), 6)),
    ethernet("88a8 0001 8100 0002 0800", ipv4(1, 2, udp(5001, 445))),
    ethernet("86dd", ipv6(1, 2, udp(5000, 445))),
    ethernet("0806", Buffer.alloc(28)),
    ethernet("86dd", ipv6(1, 3, Buffer.concat([hex("1100 000000000000"), udp(5000, 445)]), 0)),
    ethernet("0800", ipv4(1, 2, udp(5000, 445), 17, 185)),
  ]);

  test.each([
    [{ from: "10.0.0.1" }, [0, 2, 6]],
    [{ from: "10.0.0.1:5000" }, [0]],
    [{ to: ":445" }, [0, 2, 3, 5]],
    [{ from: ":5000", to: ":445" }, [0, 3, 5]],
    [{ from: "FD00:0::1" }, [0, 2]],
    [{ to: "[fd00::3]:445" }, [0]],
  ])("%o", async (options, expected) => {
    expect(await times(mixed, options)).toEqual(expected);
  });

  test("what was left out is counted", async () => {
    const { warnings } = await read(mixed, { to: ":445" });
    expect(warnings.join(" ")).toMatch(/left out 3 of 7 packets.*could not judge 1 packet/);
  });

  test.each([
    ["loopback", 0, "02000000"],
    ["raw IP", 101, ""],
    ["IPoIB", 242, `${"00".repeat(40)} 0800 0000`],
    ["Linux cooked", 113, "0000 0001 0006 0202020202020000 0800"],
    ["Linux cooked 2", 276, "0800 0000 00000002 0001 00 06 0202020202020000"],
  ])("%s", async (_, linkType, header) => {
    const frames = [1, 2, 1].map((from) => Buffer.concat([hex(header), ipv4(from, 9, udp(1, 2))]));
    expect(await times(numbered(frames, { linkType }), { from: "10.0.0.1:1" })).toEqual([0, 2]);
  });

  // From Wireshark's table of opcodes.
  const COMPLETING = [
    2, 3, 4, 5, 9, 11, 15, 16, 22, 23, 34, 35, 36, 37, 41, 43, 100, 101, 162, 163, 164, 165, 169,
    171, 175, 176, 182, 183,
  ];
  test.each([
    ["v2 on IPv4", (header: Buffer) => ethernet("0800", ipv4(1, 2, udp(50_000, 4791, header)))],
    ["v2 on IPv6", (header: Buffer) => ethernet("86dd", ipv6(1, 2, udp(50_000, 4791, header)))],
    ["v1", (header: Buffer) => ethernet("8100 0003 8915", ipv6(1, 2, header, 0x1b))],
  ])("RoCE %s keeps the opcodes that complete", async (_, frame) => {
    const frames = Array.from({ length: 256 }, (_, opcode) =>
      frame(transportHeader(opcode, opcode)),
    );
    const other = ethernet("0800", ipv4(1, 2, udp(4791, 53, transportHeader(4))));
    const file = numbered([...frames, other]);
    expect(await times(file, { roceCompletions: true })).toEqual(
      COMPLETING.map((code) => code - 2),
    );
    expect(await count(file, { roceCompletions: false })).toBe(257);
  });

  test.each([
    [mixed, { to: "10.9.9.9" }, /left out 7 of 7.*No packet passes/],
    [
      numbered([FRAME], { linkType: 105 }),
      { to: ":445" },
      /link type that it does not know \(105\)/,
    ],
    [mixed, { from: "server" }, /--from takes an IP address/],
    [mixed, { to: ":65536" }, /--to takes/],
    [mixed, { spanName: "x" }, /--span-name applies to OTLP files/],
    ["time_us\n1\n", { from: ":1" }, /--from applies to packet captures/],
    ["time_us\n1\n", { rdmaCompletions: true }, /--rdma-completions applies to/],
    ["time_us\n1\n", { roceCompletions: true }, /--roce-completions applies to/],
    ["time_us\n1\n", { format: "pcap" }, /does not begin as a pcap/],
  ] as const)("refusal %#", async (file, options, message) => {
    expect(await refusal(file, options)).toMatch(message);
  });

  test("a time unit is named as having no effect", async () => {
    expect((await read(mixed, { timeUnit: "us" })).warnings.join()).toContain("no effect");
  });
});

describe("damage", () => {
  const two = pcap(at(0, 5));
  const third = `byte offset ${24 + 2 * RECORD_BYTES}`;
  const start = section(ng.interface(9), ng.packet(0, 0n), ng.packet(0, 5n));
  const next = `byte offset ${start.length}`;

  test.each([
    ["a cut-off record", pcap(at(0, 5, 9)).subarray(0, -3), `${third}, the capture is cut off`],
    ["a huge record", Buffer.concat([two, Buffer.alloc(40, 0x7f)]), `${third}.*16,777,216 bytes`],
    ["a tail of zeros", Buffer.concat([two, Buffer.alloc(4096)]), `${third}.*zeros`],
    ["a wild time", pcap([...at(0, 5), [10n ** 9n, FRAME]]), `${third}: This time is 54 years`],
    ["a cut-off block", Buffer.concat([start, hex("060000")]), `${next}, the capture is cut off`],
    [
      "unequal lengths",
      Buffer.concat([start, hex("06000000 0c000000 10000000")]),
      `${next}.*differ`,
    ],
    ["an unknown interface", Buffer.concat([start, ng.packet(4, 9n)]), `${next}: .*interface 4`],
  ])("%s is refused with its offset, or skipped", async (_, file, message) => {
    expect(await refusal(file)).toMatch(new RegExp(`${message}.*--skip-damaged`));
    const { timesNs, warnings } = await read(file, { skipDamaged: true });
    expect([[...timesNs], warnings.length]).toEqual([[0, 5], 1]);
  });

  test("an empty capture and a newer version are refused", async () => {
    expect(await refusal(pcap([]))).toContain("no packet");
    expect(await refusal(ng.section(2))).toContain("version 2");
  });
});

describe.skipIf(!hasTraces)("real captures", () => {
  test.each([
    ["smb2_bulk.pcap", 1178, 433_323_000],
    ["smb2_100_small_files.pcap", 979, 17_819_848_000],
    ["nanosecs_big_endian.pcap", 10, 804_603],
    ["many_interfaces.pcapng", 64, 2_590_777_000],
  ])("%s gives its known count and span", async (file, count, spanNs) => {
    const { timesNs } = await readArrivals(`${traces}/${file}`);
    expect([timesNs.length, timesNs.at(-1)]).toEqual([count, spanNs]);
  });

  test.each([
    ["iwarp_read.pcap", { rdmaCompletions: true }, 4, 421_000],
    ["iwarp_write.pcap", { rdmaCompletions: true }, 3, 247_000],
    ["iwarp_crc_markers.pcap", { rdmaCompletions: true }, 2, 141_000],
    ["infiniband.pcap", {}, 43, 250_573_389_694],
    // From tshark's frame 3 to its frame 43.
    ["infiniband.pcap", { rdmaCompletions: true }, 17, 250_573_389_694 - 3_408_376_932],
    ["ethernet.erf", {}, 19, 3_992_997_587],
    ["erspan_type_1.pcap", { to: "10.1.1.1" }, 80, 79_015_328_000],
    ["vxlan.pcap", { to: "192.168.203.5" }, 4, 3_004_913_000],
    ["ipoib.pcap", { to: "192.168.56.24" }, 26, 76_626_010_000],
  ])("%s with %o gives its known count and span", async (file, options, count, spanNs) => {
    for (const reader of [readArrivals, readTraffic]) {
      const { timesNs } = await reader(`${traces}/rdma/${file}`, options);
      expect([timesNs.length, timesNs.at(-1)]).toEqual([count, spanNs]);
    }
  });
});
