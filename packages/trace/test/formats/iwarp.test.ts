import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_HELD_TCP_BYTES } from "../../src/diagnostics/limits.ts";
import { TcpStream } from "../../src/formats/capture/tcp/stream.ts";
import { Timestamp } from "../../src/time/timestamp.ts";
import { EPOCH_NS, ethernet, hex, ipv4, numbered, pcap, tcp } from "../support/captures.ts";
import {
  iwarpConnection,
  readRequest,
  readResponse,
  send,
  tagged,
  untagged,
} from "../support/rdma.ts";
import { read, refusal, requests, times, traffic } from "../support/reading.ts";
import { hasTshark, tsharkTimes } from "../support/tshark.ts";

const RDMA = { rdmaCompletions: true };
const TO_SERVER = { ...RDMA, to: "10.0.0.2" };

/** Each kind of message in a packet of its own. Those at 0 to 4 complete. */
function everyKind(options) {
  const { start, client, server } = iwarpConnection(options);
  const payload = Buffer.alloc(300, 0xee);
  return numbered([
    ...start,
    client.send(untagged(3, payload, { isLast: false })),
    client.send(tagged(0, 5, 700)),
    server.send(readRequest(6, 600)),
    client.send(readResponse(6, 300, { isLast: false })),
    ...[3, 4, 5, 6].map((opcode) => client.send(untagged(opcode, payload))),
    client.send(readResponse(6, 300, { offset: 300 })),
    client.send(untagged(7, hex("00000000"), { queue: 2 })),
  ]);
}

describe.for([{ hasMarkers: false }, { hasMarkers: true }])("%o", (options) => {
  test("the last segment of each kind of send, and of a read response, counts", async () => {
    expect(await times(everyKind(options), RDMA)).toEqual([0, 1, 2, 3, 4]);
  });

  test.skipIf(!hasTshark)("tshark finds the same", async () => {
    const filter = "iwarp_ddp.last_flag == 1 && iwarp_rdma.opcode >= 2 && iwarp_rdma.opcode <= 6";
    expect(await times(everyKind(options), RDMA)).toEqual(tsharkTimes(everyKind(options), filter));
  });

  test("however TCP cuts and repeats the bytes, a send completes once, with its last byte", async () => {
    const sizes = fc.array(fc.nat(1200), { minLength: 1, maxLength: 12 });
    const cuts = fc.array(fc.integer({ min: 1, max: 1400 }), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(
      sizes,
      cuts,
      fc.boolean(),
      async (bytes, lengths, repeats) => {
        // The sequence numbers wrap on the way.
        const { client } = iwarpConnection({ ...options, firstSequence: 2 ** 32 - 500 });
        let stream = client.frame;
        const ends = bytes.map((size) => {
          const [write, message] = [tagged(0, 1, size % 90), send(size)].map(client.marked);
          stream = Buffer.concat([stream, write, message]);
          return stream.length;
        });
        const [packets, stops] = [[], []];
        for (let at = 0; at < stream.length; at = stops.at(-1)) {
          stops.push(at + lengths[stops.length % lengths.length]);
          const packet = [
            EPOCH_NS + BigInt(stops.at(-1)),
            client.segment(stream.subarray(at, stops.at(-1))),
          ];
          packets.push(...(repeats ? [packet, packet] : [packet]));
        }
        const expected = ends.map((end) => stops.find((stop) => stop >= end));
        const { timesNs, warnings } = await read(pcap(packets), RDMA);
        expect([[...timesNs], warnings]).toEqual([expected.map((ns) => ns - expected[0]), []]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("a gap is counted, and the messages after it are found", async () => {
    const { start, client } = iwarpConnection(options);
    const [first, , ...rest] = [8, 1000, 600, 8].map((size) => client.send(send(size)));
    const { timesNs, warnings } = await read(numbered([...start, first, ...rest]), RDMA);
    // The lost FPDU has 1,024 bytes, and two markers fall into it.
    const lost = options.hasMarkers ? "1,032" : "1,024";
    expect([...timesNs]).toEqual([0, 1, 2]);
    expect(warnings.join()).toContain(`lacks ${lost} bytes of its TCP streams, in 1 gap`);
  });

  test("a snap length that keeps each header loses nothing", async () => {
    const { start, client } = iwarpConnection(options);
    const packets = [...start, ...[900, 1300, 40].map((size) => client.send(send(size)))];
    const { timesNs, warnings } = await read(numbered(packets, { snapBytes: 76 }), RDMA);
    expect([[...timesNs], warnings]).toEqual([[0, 1, 2], []]);
  });
});

test("a gap is counted also when the capture falls back to its packets", async () => {
  const { start, client } = iwarpConnection();
  const [first, , third] = [8, 8, 8].map((size) => client.send(send(size)));
  expect((await traffic(numbered([...start, first, third]))).warnings.join()).toContain("in 1 gap");
});

test("a snap length that hides a header is named", async () => {
  const { start, client } = iwarpConnection();
  const packets = [...start, client.send(send(100), send(100)), client.send(send(100))];
  const { timesNs, warnings } = await read(numbered(packets, { snapBytes: 96 }), RDMA);
  expect([[...timesNs], warnings]).toEqual([
    [0, 1],
    [expect.stringContaining("Passed over 124 bytes")],
  ]);
});

test("messages that wait for a lost segment complete when that is sent again", async () => {
  const { start, client } = iwarpConnection();
  const [first, lost, third] = [1, 2, 3].map(() => client.send(send()));
  const { timesNs, warnings } = await read(numbered([...start, first, third, lost, third]), RDMA);
  expect([[...timesNs], warnings]).toEqual([[0, 2, 2], []]);
});

test("a capture may begin in the middle of a connection, and of a message", async () => {
  const { client, server } = iwarpConnection();
  const file = numbered([
    client.segment(send(500).subarray(200)),
    server.send(send()),
    client.segment(Buffer.concat([send(500).subarray(400), send(), send()])),
    client.send(readResponse(1, 64)),
  ]);
  expect(await times(file, RDMA)).toEqual([0, 1, 1, 2]);
});

test("it may do so wherever TCP cuts the stream, and counts from the first whole header", async () => {
  const property = fc.asyncProperty(
    fc.nat(4000),
    fc.integer({ min: 200, max: 1460 }),
    async (size, cut) => {
      const { client } = iwarpConnection();
      const stream = Buffer.concat(Array(12).fill(send(size))).subarray(7);
      const packets = [];
      for (let at = 0; at < stream.length; at += cut)
        packets.push(client.segment(stream.subarray(at, at + cut)));
      const { timesNs, warnings } = await read(numbered(packets), RDMA);
      const isHeaderWhole = (index) => (index * send(size).length - 7) % cut <= cut - 20;
      const first = [1, 2, 3, 4, 5, 6, 7, 8, 9].find(isHeaderWhole);
      expect(timesNs.length).toBe(12 - first);
      expect(warnings[0]).toContain("lacks the start of 1 iWARP stream");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("markers in a connection whose start is missing cost few messages, and are named", async () => {
  const { client } = iwarpConnection({ hasMarkers: true });
  // Where a marker shifts a message's end, this passes for the header of a message of 65,535 bytes.
  const message = Buffer.concat([send(64).subarray(0, -4), hex("ffff4143")]);
  const packets = Array.from({ length: 101 }, () => client.send(message)).slice(1);
  const { timesNs, warnings } = await read(numbered(packets), RDMA);
  // The stream has 17 markers.
  expect(timesNs.length).toBeGreaterThanOrEqual(100 - 17);
  expect(warnings.join()).toContain("Passed over");
});

test("a snap length that hides all of iWARP is named", async () => {
  const { start, client } = iwarpConnection();
  const file = numbered([...start, client.send(send())], { snapBytes: 56 });
  expect(await refusal(file, RDMA)).toContain("The snap length may have hidden it");
});

test("other TCP traffic gives no completions", async () => {
  const payloads = fc.sample(fc.uint8Array({ minLength: 1, maxLength: 200 }), {
    seed: 1,
    numRuns: 3000,
  });
  const packets = [Buffer.from("M"), ...payloads].map((payload, index) =>
    ethernet("0800", ipv4(1, 2, tcp([5, 6], 200 * index, Buffer.from(payload)), 6)),
  );
  expect(await refusal(numbered(packets), RDMA)).toContain("No packet gives an RDMA completion");
});

test.for([
  ["read", [readRequest(1, 0)], [readResponse(1, 0)]],
  ["send", [send(0)], []],
  ["write", [tagged(0, 1, 0)], []],
])('a "ready to receive" %s belongs to the set-up', async ([, ready, answer]) => {
  const { start, client, server } = iwarpConnection({ isPeerToPeer: true });
  const file = numbered([
    ...start,
    client.send(...ready),
    server.send(...answer),
    client.send(readRequest(2, 8)),
    server.send(readResponse(2, 8)),
  ]);
  expect(await requests(file, RDMA)).toEqual({ rows: [[0, 1, 0]], warnings: [] });
});

describe("reads", () => {
  function reads() {
    const { start, client, server } = iwarpConnection();
    return numbered([
      ...start,
      client.send(readRequest(1, 64)),
      server.send(),
      client.send(readRequest(1, 64)),
      server.send(readResponse(1, 32, { isLast: false })),
      server.send(readResponse(1, 32, { offset: 32 })),
      server.send(readResponse(1, 64)),
    ]);
  }
  const ROWS = [
    [0, 4, 0],
    [2, 5, 0],
  ];

  test.for([{}, RDMA, { to: "10.0.0.1" }])("are paired in order, with %o", async (options) => {
    expect((await requests(reads(), options)).rows).toEqual(ROWS);
  });

  test("the host that answers has no completions, and the message says who has", async () => {
    expect(await refusal(reads(), TO_SERVER, traffic)).toContain(
      "--from 10.0.0.2 --to 10.0.0.1 (2 completions)",
    );
  });

  /** One response is to a read from before the capture. */
  function joined(stagOf) {
    const { client, server } = iwarpConnection();
    return numbered(
      [1, 2, 3, 4, 5].flatMap((index) => [
        client.send(readRequest(stagOf(index), 64)),
        server.send(readResponse(stagOf(index - 1), 64)),
      ]),
    );
  }

  test("without the connection's start, they are paired by their buffers", async () => {
    const { rows, warnings } = await requests(
      joined((index) => index),
      RDMA,
    );
    expect(rows.map(([issuedNs, doneNs]) => doneNs - issuedNs)).toEqual([3, 3, 3, 3]);
    expect(warnings.at(-1)).toContain("2 incomplete requests");
  });

  test("and not at all if they share one buffer", async () => {
    const { timesNs, issuedNs, warnings } = await traffic(
      joined(() => 1),
      RDMA,
    );
    expect([timesNs.length, issuedNs]).toEqual([5, undefined]);
    expect(warnings.join()).toMatch(/share one buffer.*times alone/);
  });
});

test("reassembly gives up on a gap once it holds its limit", () => {
  const calls = [];
  const budget = { heldBytes: 0 };
  const stream = new TcpStream({ read: () => {}, miss: (count) => calls.push(count) }, budget);
  const bytes = Buffer.alloc(2 ** 20);
  const add = (index) =>
    stream.add({
      sequence: index * bytes.length,
      length: bytes.length,
      bytes,
      time: new Timestamp(),
      offset: 0,
    });
  add(0);
  for (let index = 2; index < 100; index++) {
    add(index);
    expect(budget.heldBytes).toBeLessThanOrEqual(MAX_HELD_TCP_BYTES);
  }
  expect([calls, budget.heldBytes, stream.gaps.count]).toEqual([[2 ** 20], 0, 1]);
});
