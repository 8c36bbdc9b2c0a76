import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { readArrivalsAndSample } from "@ndkpi/trace/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  EPOCH_NS,
  ethernet,
  hex,
  ipv4,
  numbered,
  pcap,
  smb2,
  smbConnection,
  smbMessage,
  tcp,
} from "../support/captures.ts";
import { iwarpConnection, roce, send, untagged } from "../support/rdma.ts";
import { hasTraces, read, requests, traces, traffic } from "../support/reading.ts";
import { hasTshark, tsharkNs } from "../support/tshark.ts";

const capture = (...packets) => pcap(packets.map(([ns, frame]) => [EPOCH_NS + BigInt(ns), frame]));
const ask = (...ids) => smbMessage(...ids.map((id) => smb2(id)));
const answer = (...ids) => smbMessage(...ids.map((id) => smb2(id, { isResponse: true })));
const longAnswer = (id) => smbMessage(smb2(id, { isResponse: true, bodyBytes: 400 }));

/** Each with its requests' issue, completion and connection. */
const CASES = {
  "responses in another order": (({ client, server }) => [
    capture(
      [0, client(ask(1))],
      [10, client(ask(2))],
      [30, server(answer(2))],
      [70, server(answer(1))],
    ),
    [
      [10, 30, 0],
      [0, 70, 0],
    ],
  ])(smbConnection()),
  "one MessageId on two connections": ((a, b) => [
    capture(
      [0, a.client(ask(5))],
      [1, b.client(ask(5))],
      [7, b.server(answer(5))],
      [9, a.server(answer(5))],
    ),
    [
      [1, 7, 1],
      [0, 9, 0],
    ],
  ])(smbConnection(50_000), smbConnection(50_001)),
  "compounded requests and responses": (({ client, server }) => [
    capture([0, client(ask(1, 2, 3))], [20, server(answer(1, 2))], [25, server(answer(3))]),
    [
      [0, 20, 0],
      [0, 20, 0],
      [0, 25, 0],
    ],
  ])(smbConnection()),
  "a response in three segments": (({ client, server }, bytes) => [
    capture(
      [0, client(ask(1))],
      [10, server(bytes.subarray(0, 100))],
      [20, server(bytes.subarray(100, 300))],
      [30, server(bytes.subarray(300))],
    ),
    [[0, 30, 0]],
  ])(smbConnection(), longAnswer(1)),
  "a retransmitted request": (({ client, server }) => {
    const packet = client(ask(1));
    return [capture([0, packet], [200, packet], [230, server(answer(1))]), [[0, 230, 0]]];
  })(smbConnection()),
};

test.for(Object.entries(CASES))("SMB is paired through %s", async ([, [file, rows]]) => {
  expect(await requests(file)).toEqual({ rows, warnings: [] });
});

test("STATUS_PENDING is not the response, and a cancel and a lease break are no requests", async () => {
  const { client, server } = smbConnection();
  const file = capture(
    [0, client(ask(1))],
    [5, server(smbMessage(smb2(1, { isResponse: true, isPending: true })))],
    [6, server(answer(2n ** 64n - 1n))],
    [7, client(smbMessage(smb2(1, { command: 12 })))],
    [90, server(answer(1))],
  );
  expect(await requests(file)).toEqual({ rows: [[0, 90, 0]], warnings: [] });
});

test("a response that waits for a lost segment completes when that is sent again", async () => {
  const { client, server } = smbConnection();
  const [first, lost, third] = [1, 2, 3].map((id) => server(answer(id)));
  const file = capture([0, client(ask(1, 2, 3))], [10, first], [12, third], [50, lost]);
  expect((await requests(file)).rows).toEqual([
    [0, 10, 0],
    [0, 50, 0],
    [0, 50, 0],
  ]);
});

test("however TCP cuts and repeats the bytes, a response completes with its last byte", async () => {
  const stream = Buffer.concat([longAnswer(1), answer(2, 3), longAnswer(4)]);
  const ends = [468, 616, 616, 1084];
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: stream.length - 1 }), { maxLength: 40 });
  const property = fc.asyncProperty(cuts, fc.boolean(), async (unsorted, repeats) => {
    // The sequence numbers wrap on the way.
    const { client, server } = smbConnection(50_000, 2 ** 32 - 500);
    const stops = [...unsorted.toSorted((a, b) => a - b), stream.length];
    const packets = stops.flatMap((stop, index) => {
      const packet = [stop, server(stream.subarray(stops[index - 1] ?? 0, stop))];
      return repeats ? [packet, packet] : [packet];
    });
    const { rows } = await requests(capture([0, client(ask(1, 2, 3, 4))], ...packets));
    expect(rows).toEqual(ends.map((end) => [0, stops.find((stop) => stop >= end), 0]));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("requests and responses without a partner are counted", async () => {
  const { client, server } = smbConnection();
  const file = capture([0, server(answer(1))], [1, client(ask(2, 3, 4))], [9, server(answer(2))]);
  expect(await requests(file)).toEqual({
    rows: [[0, 8, 0]],
    warnings: [expect.stringMatching(/3 incomplete requests: 1 .*issue.* 2 .*completion/)],
  });
});

test("encrypted traffic is named, and gives the times of the server's messages alone", async () => {
  const { client, server } = smbConnection();
  const sealed = smbMessage(Buffer.concat([hex("fd534d42"), Buffer.alloc(120, 7)]));
  const read = await traffic(
    capture([0, client(sealed)], [5, server(sealed)], [6, client(sealed)], [12, server(sealed)]),
  );
  expect([[...read.timesNs], read.issuedNs]).toEqual([[0, 7], undefined]);
  expect(read.warnings).toEqual([expect.stringContaining("4 encrypted SMB3 messages")]);
});

test("a filter keeps both directions of the connections that it names", async () => {
  const [file] = CASES["one MessageId on two connections"];
  expect((await requests(file, { from: ":50001" })).rows).toEqual([[0, 6, 1]]);
});

test.for([
  ["RoCE", roce(1, 2, 4)],
  ["iWARP's start", iwarpConnection().start[0]],
  ["iWARP without its start", iwarpConnection().client.send(send())],
])("%s is named beside SMB, and among packets", async ([, packet]) => {
  const { client, server } = smbConnection();
  const file = capture([0, client(ask(1))], [5, server(answer(1))], [7, packet]);
  for (const { warnings } of [await requests(file), await read(file)])
    expect(warnings.at(-1)).toContain("Pass --rdma-completions");
});

test("a reading of times looks for requests only in a capture that may hold some", async () => {
  const onPort = (port, ...payloads) =>
    numbered(
      payloads.map((payload, at) =>
        ethernet(
          "0800",
          ipv4(1 + at, 2 - at, tcp(at ? [port, 50_000] : [50_000, port], 0, payload), 6),
        ),
      ),
    );
  const sampleOf = async (file) => (await readArrivalsAndSample(Readable.from([file]), {})).sample;
  expect((await sampleOf(onPort(8445, ask(1), answer(1)))).issuedNs.length).toBe(1);
  expect(
    await sampleOf(onPort(80, Buffer.from("GET / HTTP/1.0"), Buffer.from("HTTP/1.0 200"))),
  ).toBeUndefined();
});

test("the responses to several clients get a warning", async () => {
  const packet = (from, to, ports, message) =>
    ethernet("0800", ipv4(from, to, tcp(ports, 0, message), 6));
  const packets = [1, 3].flatMap((client) => [
    packet(client, 2, [50_000, 445], ask(1)),
    packet(2, client, [445, 50_000], answer(1)),
  ]);
  expect((await requests(capture(...packets.entries()))).warnings).toEqual([
    expect.stringMatching(/to 2 addresses was merged.*--to 10.0.0.3 \(1 response\)/),
  ]);
});

test("SMB Direct on SMB's own port is no damaged SMB", async () => {
  const { start, client } = iwarpConnection({ port: 445 });
  const direct = Buffer.concat([Buffer.alloc(24), smb2(1)]);
  const { warnings } = await traffic(numbered([...start, client.send(untagged(3, direct))]));
  expect(warnings.join()).toMatch(/^(?!.*lacks the header).*keep only its 1 completion/);
});

test("a gap in a stream is counted, in its middle and at its end", async () => {
  const { client, server } = smbConnection();
  const [first, , third] = [1, 2, 3, 4].map((id) => server(answer(id)));
  const file = capture([0, client(ask(1, 2, 3, 4))], [5, first], [7, third], [9, server(hex(""))]);
  const { rows, warnings } = await requests(file);
  expect(rows.length).toBe(2);
  expect(warnings).toContainEqual(
    expect.stringContaining("lacks 152 bytes of its TCP streams, in 2 gaps"),
  );
});

describe.skipIf(!hasTshark)("beside tshark's smb2.time", () => {
  async function expectSameLatencies(file) {
    const theirs = tsharkNs(file, "smb2.time");
    const ours = (await requests(file)).rows.map(([issuedNs, doneNs]) => doneNs - issuedNs);
    expect(ours.toSorted((a, b) => a - b)).toEqual(theirs.toSorted((a, b) => a - b));
  }

  test.for(Object.entries(CASES))("%s", ([, [file]]) => expectSameLatencies(file));

  test.skipIf(!hasTraces).for(["smb2_100_small_files.pcap", "smb2_bulk.pcap"])("%s", (name) =>
    expectSameLatencies(readFileSync(`${traces}/${name}`)),
  );
});
