import { createHash } from "node:crypto";
import { readArrivals } from "@ndkpi/trace";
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
import { connectionRequest, erf, infiniBand, roce } from "../support/rdma.ts";
import { inPieces, read, refusal, requests, times, traffic } from "../support/reading.ts";
import { hasTshark, tsharkTimes } from "../support/tshark.ts";

const RDMA = { rdmaCompletions: true };
const OP = {
  sendFirst: 0,
  sendLast: 2,
  send: 4,
  read: 0x0c,
  first: 0x0d,
  middle: 0x0e,
  last: 0x0f,
  only: 0x10,
  ack: 0x11,
  datagram: 0x64,
};

describe("completions", () => {
  test("a filter warns only if it leaves a packet out", async () => {
    const sends = [roce(1, 2, OP.send, 9), roce(1, 2, OP.send, 10)];
    const warningsOf = async (packets) =>
      (await read(numbered(packets), { ...RDMA, to: "10.0.0.2" })).warnings;
    expect(await warningsOf(sends)).toEqual([]);
    expect(await warningsOf([...sends, roce(2, 1, OP.ack, 10)])).toEqual([
      expect.stringContaining("The filter left out 1 of 3 packets."),
    ]);
  });

  test("setting up a connection gives none, so one send gives one", async () => {
    const management = [1, 1, 1, 0, 1].map((qp, index) =>
      roce(1 + (index % 2), 2 - (index % 2), OP.datagram, index, qp),
    );
    const file = numbered([...management, roce(1, 2, OP.send, 9), roce(2, 1, OP.ack, 9)]);
    for (const options of [RDMA, { roceCompletions: true }]) {
      const { timesNs, warnings } = await read(file, options);
      expect([timesNs.length, warnings]).toEqual([
        1,
        [expect.stringContaining("5 packets to queue pairs 0 and 1")],
      ]);
    }
  });

  test("packets that never come are counted, but not the PSNs that reads and atomics take", async () => {
    const FETCH_ADD = 0x14;
    // Each operation has a size in PSNs. The capture has it at once, late, or never.
    const operations = fc.array(
      fc.tuple(
        fc.constantFrom([OP.send, 1], [FETCH_ADD, 1], [OP.read, 1], [OP.read, 5]),
        fc.constantFrom("seen", "seen", "late", "never"),
      ),
    );
    const property = fc.asyncProperty(operations, async (list) => {
      const [seen, late] = [[roce(1, 2, OP.send, 2 ** 24 - 4)], []];
      let [psn, lost] = [2 ** 24 - 3, 0];
      for (const [[opcode, size], fate] of list) {
        const [packet, next] = [psn, psn + size].map((each, index) =>
          roce(1, 2, index === 0 ? opcode : OP.send, each % 2 ** 24),
        );
        if (fate === "never") lost += size;
        else (fate === "seen" ? seen : late).push(packet);
        // A loss just after a read would look like a longer read.
        seen.push(next);
        psn += size + 1;
      }
      const { warnings } = await read(numbered([...seen, ...late]), RDMA);
      expect(warnings).toEqual(lost ? [expect.stringContaining(`lacks ${lost} packet`)] : []);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("a new first PSN after a pause is no loss", async () => {
    const file = pcap([
      [EPOCH_NS, roce(1, 2, OP.send, 5)],
      [EPOCH_NS + 2_000_000_000n, roce(1, 2, OP.send, 700_000)],
    ]);
    expect((await read(file, RDMA)).warnings).toEqual([]);
  });

  test("whatever is lost and sent again, each send counts once, when it is first seen", async () => {
    // Each step goes back by some packets, and then sends some. The capture may miss any of them.
    const steps = fc.array(fc.tuple(fc.nat(6), fc.array(fc.boolean(), { maxLength: 8 })));
    const starts = fc.constantFrom(0, 2 ** 23 - 9, 2 ** 24 - 9);
    const property = fc.asyncProperty(starts, steps, async (start, rounds) => {
      const psns = [start + 3];
      let next = start + 4;
      for (const [back, captured] of rounds) {
        next = Math.max(start, next - back);
        psns.push(...captured.flatMap((isCaptured, index) => (isCaptured ? [next + index] : [])));
        next += captured.length;
      }
      const file = numbered(psns.map((psn) => roce(1, 2, OP.send, psn)));
      const expected = [...new Set(psns)].map((psn) => psns.indexOf(psn));
      expect(await times(file, RDMA)).toEqual(expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("one PSN is no repeat on another queue pair, host or direction, as a response, or in a datagram", async () => {
    const file = numbered([
      roce(1, 2, OP.send, 5),
      roce(1, 2, OP.send, 5, 18),
      roce(3, 2, OP.send, 5),
      roce(2, 1, OP.send, 5),
      roce(1, 2, OP.only, 5),
      roce(1, 2, OP.datagram, 5, 19),
      roce(1, 2, OP.datagram, 5, 19),
      roce(1, 2, OP.send, 5),
    ]);
    const { timesNs, warnings } = await read(file, RDMA);
    expect([timesNs.length, warnings[0]]).toEqual([7, "Left out 1 retransmitted completion."]);
  });

  test("PSNs come round again after 2^24 packets, and with a new connection", async () => {
    const rounds = [0, 1, 2, 3, 4, 5].map((step) => roce(1, 2, OP.send, step * 2 ** 22));
    const again = (qp) => roce(2, 1, OP.datagram, 0, 1, connectionRequest(qp));
    const last = rounds.at(-1);
    expect(await times(numbered([...rounds, again(99), last, again(17), last]), RDMA)).toEqual([
      0, 1, 2, 3, 4, 5, 9,
    ]);
  });

  test.for([
    [4, 1],
    [10, 2],
  ])("a PSN that comes again after %d s of silence gives %d", async ([seconds, count]) => {
    const file = pcap([0, seconds].map((at) => [EPOCH_NS + BigInt(at * 1e9), roce(1, 2, OP.send)]));
    expect((await times(file, RDMA)).length).toBe(count);
  });
});

describe("reads", () => {
  /** Host 1's queue pair n is connected to host 2's n + 100. */
  const ask = (psn, qp = 10) => roce(1, 2, OP.read, psn, qp + 100);
  const answer = (opcode, psn, qp = 10) => roce(2, 1, opcode, psn, qp);

  test.for([{}, RDMA])(
    "last from the request to the end of the response, with %o",
    async (options) => {
      const file = numbered([
        ask(2 ** 24 - 1),
        ask(2),
        ask(700, 11),
        answer(OP.first, 2 ** 24 - 1),
        answer(OP.only, 700, 11),
        answer(OP.middle, 0),
        answer(OP.last, 1),
        answer(OP.only, 2),
      ]);
      expect(await requests(file, options)).toEqual({
        rows: [
          [2, 4, 0],
          [0, 6, 1],
          [1, 7, 1],
        ],
        warnings: [],
      });
    },
  );

  test.for([
    ["the request", [ask(5), ask(5), answer(OP.only, 5), answer(OP.only, 5)], 2],
    ["its rest", [ask(5), answer(OP.first, 5), ask(6), answer(OP.first, 6), answer(OP.last, 7)], 4],
    ["its last packet", [ask(5), answer(OP.first, 5), ask(6), answer(OP.only, 6)], 3],
    [
      "a packet that was lost after the capture point",
      [ask(5), answer(OP.first, 5), answer(OP.last, 6), ask(6), answer(OP.only, 6)],
      2,
    ],
  ])("count once if %s is sent again", async ([, packets, doneNs]) => {
    const { rows, warnings } = await requests(numbered(packets));
    expect([rows, warnings.filter((text) => /incomplete/.test(text))]).toEqual([
      [[0, doneNs, 0]],
      [],
    ]);
  });

  test("on any number of queue pairs, in any interleaving, each gets its own response", async () => {
    const moves = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 1, maxLength: 60 });
    const property = fc.asyncProperty(moves, async (steps) => {
      const pairs = [0, 1, 2, 3].map((index) => ({ qp: 10 + index, psn: 5000 * index, due: [] }));
      const [packets, expected] = [[], []];
      const respond = ({ qp, due }) => {
        const [opcode, psn, issuedNs] = due.shift();
        if (issuedNs !== undefined) expected.push([issuedNs, packets.length]);
        packets.push(answer(opcode, psn, qp));
      };
      for (const [index, size] of steps) {
        const pair = pairs[index];
        if (size === 0 && pair.due.length > 0) {
          respond(pair);
          continue;
        }
        const opcodes = [[OP.only], [OP.only], [OP.first, OP.last], [OP.first, OP.middle, OP.last]][
          size
        ];
        packets.push(ask(pair.psn, pair.qp));
        for (const opcode of opcodes)
          pair.due.push([opcode, pair.psn++, opcode >= OP.last ? packets.length - 1 : undefined]);
      }
      for (const pair of pairs) while (pair.due.length > 0) respond(pair);
      const { rows, warnings } = await requests(numbered(packets));
      expect([rows.map((row) => row.slice(0, 2)), warnings]).toEqual([expected, []]);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("queue pairs with the same PSNs are told apart once one is alone, and are named until then", async () => {
    const together = (psn) => [
      ask(psn, 10),
      ask(psn, 11),
      answer(OP.only, psn, 11),
      answer(OP.only, psn, 10),
    ];
    const learnt = await requests(numbered([ask(0), answer(OP.only, 0), ...together(1)]));
    expect([learnt.rows.map(([from, to]) => to - from), learnt.warnings]).toEqual([[1, 1, 3], []]);
    expect((await requests(numbered(together(1)))).warnings).toEqual([
      expect.stringContaining("2 read responses fitted the requests of several queue pairs"),
    ]);
  });

  test("every pair that rests on a guess is counted, and the UDP port guides the guess", async () => {
    const packet = (from, port, opcode, psn, qp) =>
      ethernet("0800", ipv4(from, 3 - from, udp(port, 4791, transportHeader(opcode, psn, qp))));
    const rounds = [0, 1, 2].flatMap((psn) => [
      packet(1, 50_001, OP.read, psn, 10),
      packet(1, 50_002, OP.read, psn, 11),
      packet(2, 50_002, OP.only, psn, 21),
      packet(2, 50_001, OP.only, psn, 20),
    ]);
    const { rows, warnings } = await requests(numbered(rounds));
    expect(rows.map(([from, to]) => to - from)).toEqual([1, 3, 1, 3, 1, 3]);
    expect(warnings).toEqual([expect.stringContaining("6 read responses fitted")]);
  });

  test("of several hosts get a warning, until one host is named", async () => {
    const file = numbered(
      [1, 3].flatMap((host) => [roce(host, 2, OP.read), roce(2, host, OP.only)]),
    );
    expect((await requests(file)).warnings).toEqual([
      expect.stringMatching(/to 2 addresses was merged.*--from 10.0.0.2 --to 10.0.0.3/),
    ]);
    expect((await requests(file, { to: "10.0.0.3" })).warnings.join()).not.toContain("merged");
  });

  test("stand for the traffic only if they are three quarters of its completions", async () => {
    const mixed = (reads) =>
      numbered([
        roce(2, 1, OP.send, 0, 10),
        ...Array.from({ length: reads }, (_, psn) => [ask(psn), answer(OP.only, psn)]).flat(),
      ]);
    const closed = await traffic(mixed(3), RDMA);
    expect([closed.issuedNs.length, closed.warnings]).toEqual([
      3,
      [expect.stringContaining("Left out 1 completion")],
    ]);
    const open = await traffic(mixed(2), RDMA);
    expect([open.timesNs.length, open.issuedNs]).toEqual([3, undefined]);
    const packets = await traffic(mixed(2));
    expect([packets.timesNs.length, packets.warnings.at(-1)]).toEqual([
      5,
      expect.stringContaining("--rdma-completions to keep only its 3 completions"),
    ]);
  });
});

describe("native InfiniBand", () => {
  const ipoib = (to) => Buffer.concat([hex("08000000"), ipv4(1, to, udp(7, 8)), hex("00000000")]);
  const PACKETS = [
    infiniBand(1, 2, transportHeader(OP.send, 1, 17, ipoib(9))),
    infiniBand(2, 1, transportHeader(OP.ack, 1)),
    infiniBand(1, 2, transportHeader(OP.datagram, 0, 1, connectionRequest(3))),
    infiniBand(
      3,
      2,
      ipv6(
        3,
        2,
        transportHeader(OP.datagram, 0, 18, Buffer.concat([Buffer.alloc(8), ipoib(9)])),
        0x1b,
      ),
      true,
    ),
    infiniBand(1, 2, transportHeader(OP.sendFirst, 2, 17, ipoib(9))),
    infiniBand(1, 2, transportHeader(OP.sendLast, 3)),
    infiniBand(2, 1, transportHeader(OP.send, 1)),
  ];
  // 2^-22 s is 238.4186 ns.
  const records = PACKETS.map((packet, index) =>
    erf(21, (1_700_000_000n << 32n) + BigInt(index << 10), packet, { extensions: index % 3 }),
  );
  const ng = pcapng();
  const FILES = {
    erf: Buffer.concat(records),
    pcap: pcap(
      records.map((record) => [EPOCH_NS, record]),
      { linkType: 197, nanoseconds: false },
    ),
    pcapng: Buffer.concat([
      ng.section(),
      ng.interface(6, 0, 197),
      ...records.map((record) => ng.packet(0, EPOCH_NS / 1000n, record)),
    ]),
  };

  test.for(Object.entries(FILES))("in %s has ERF's times", async ([format, file]) => {
    const whole = await readArrivals(inPieces(file, 7));
    expect([whole.format, [...whole.timesNs]]).toEqual([
      format,
      [0, 238, 477, 715, 954, 1192, 1431],
    ]);
    expect(await times(file, RDMA)).toEqual([0, 715, 1192, 1431]);
  });

  test.skipIf(!hasTshark).for(["erf", "pcap"])("tshark finds the same in %s", async (format) => {
    const file = FILES[format];
    const completes = "infiniband.bth.opcode in {2, 4, 100} && infiniband.bth.destqp > 1";
    expect(await times(file, RDMA)).toEqual(tsharkTimes(file, completes));
    expect(await times(file, { to: "lid:2" })).toEqual(
      tsharkTimes(file, "infiniband.lrh.dlid == 2"),
    );
  });

  test.for([
    [{ from: "lid:0x2" }, [0, 5]],
    [{ from: "fd00::3" }, [0]],
    [{ to: "10.0.0.9:8" }, [0, 3, 4]],
    // Only the first packet of the last of these messages has the address.
    [{ to: "10.0.0.9", ...RDMA }, [0, 3, 5]],
  ])("without ERF, %o picks by LID, GID or IPoIB's address", async ([options, expected]) => {
    expect(await times(numbered(PACKETS, { linkType: 247 }), options)).toEqual(expected);
  });
});

describe("ERF", () => {
  const frame = (to) => ethernet("0800", ipv4(1, to, udp(7, 8)));
  const second = (count) => BigInt(1_700_000_000 + count) << 32n;

  test("holds Ethernet and IP too. Its metadata is no packet, and its losses are named", async () => {
    const file = Buffer.concat([
      erf(27, second(0), Buffer.alloc(24)),
      erf(2, second(1), frame(2)),
      erf(48, 0n, Buffer.alloc(8)),
      erf(22, second(2), frame(2).subarray(14), { lost: 5 }),
      erf(2, second(3), frame(3)),
    ]);
    const { timesNs, warnings } = await read(file);
    expect([[...timesNs], warnings]).toEqual([
      [0, 1e9, 2e9],
      [expect.stringContaining("5 dropped"), expect.stringContaining("to 2 addresses")],
    ]);
    expect(await times(file, { to: "10.0.0.2" })).toEqual([0, 1e9]);
  });

  test("a cut-off file is refused, or read up to the cut", async () => {
    const file = Buffer.concat([0, 1, 2].map((count) => erf(2, second(count), frame(2)))).subarray(
      0,
      -5,
    );
    expect(await refusal(file)).toMatch(/byte offset 128, the capture is cut off/);
    expect(await times(file, { skipDamaged: true })).toEqual([0, 1e9]);
  });

  test("other bytes are not taken for it", async () => {
    for (let seed = 0; seed < 300; seed++) {
      const noise = createHash("shake256", { outputLength: 70_000 }).update(`${seed}`).digest();
      expect(await refusal(noise)).toContain("binary file");
    }
  });
});
