import { describe, expect, test } from "vitest";
import { ethernet, ipv4, ipv6, numbered, tcp, udp } from "../support/captures.ts";
import { iwarpConnection, roce, send } from "../support/rdma.ts";
import { read, refusal, times } from "../support/reading.ts";
import { hasTshark, tsharkTimes } from "../support/tshark.ts";
import { TUNNELS } from "../support/tunnels.ts";

const frame = (from, to) => ethernet("0800", ipv4(from, to, udp(5000, 6000)));

describe.for(Object.entries(TUNNELS))("%s", ([, wrap]) => {
  const file = numbered([wrap(frame(1, 2)), frame(1, 3), wrap(frame(2, 1)), wrap(frame(1, 2))]);

  test("the inner packet matches, and so does the outer", async () => {
    expect(await times(file, { from: "10.0.0.1", to: "10.0.0.2:6000" })).toEqual([0, 3]);
    expect(await times(file, { to: "10.0.0.200" })).toEqual([0, 2, 3]);
    expect(await refusal(file, { to: "10.0.0.200:6000" })).toContain("No packet passes");
  });

  test("RDMA is found inside", async () => {
    const { start, client } = iwarpConnection();
    const frames = [...start, roce(1, 2, 4), roce(2, 1, 4), client.send(send())].map(wrap);
    expect(await times(numbered(frames), { rdmaCompletions: true, to: "10.0.0.2" })).toEqual([
      0, 2,
    ]);
  });
});

test.skipIf(!hasTshark)("tshark finds the same inner packets", async () => {
  const file = numbered(
    Object.values(TUNNELS).flatMap((wrap) => [frame(1, 2), frame(2, 1)].map(wrap)),
  );
  const theirs = tsharkTimes(file, "ip.dst == 10.0.0.2");
  expect(theirs.length).toBe(Object.keys(TUNNELS).length);
  expect(await times(file, { to: "10.0.0.2" })).toEqual(theirs);
});

test("tunnels nested beyond reason, and tunnels that are cut short, are counted", async () => {
  const deep = Array.from({ length: 20 }).reduce((inner) => TUNNELS.GRE(inner), frame(1, 2));
  const file = numbered([frame(1, 2), deep, TUNNELS.VXLAN(frame(1, 2)).subarray(0, 70)]);
  const { timesNs, warnings } = await read(file, { to: "10.0.0.2" });
  expect([timesNs.length, warnings[1]]).toEqual([
    1,
    expect.stringContaining("not judge 2 packets"),
  ]);
});

test("a layer that is not opened is named when nothing is found", async () => {
  const file = numbered([ethernet("894f", frame(1, 2)), ethernet("0806", Buffer.alloc(28))]);
  for (const options of [{ to: "10.0.0.2" }, { rdmaCompletions: true }])
    expect(await refusal(file, options)).toContain("EtherTypes of the capture: 0x894f.");
});

describe("the busiest flows", () => {
  const loopback = (ports) => ethernet("0800", ipv4(1, 1, tcp(ports, 0), 6));
  const six = (from, to) => ethernet("86dd", ipv6(from, to, udp(1, 2)));
  const file = numbered([
    ...Array(5).fill(TUNNELS.VXLAN(frame(2, 3))),
    ...Array(4).fill(loopback([80, 900])),
    ...Array(3).fill(six(1, 2)),
    ...Array(2).fill(frame(3, 2)),
  ]);

  test("are listed when nothing is kept, each with flags that keep just that flow", async () => {
    const message = await refusal(file, { to: "10.9.9.9" });
    const offers = [...message.matchAll(/--from (\S+) --to (\S+) \((\d+) packets\)/g)];
    expect(offers.map(([, from, , count]) => [from, count])).toEqual([
      ["10.0.0.100", "5"],
      ["10.0.0.2", "5"],
      ["10.0.0.1:80", "4"],
      ["fd00::1", "3"],
      ["10.0.0.3", "2"],
    ]);
    for (const [, from, to, count] of offers)
      expect((await times(file, { from, to })).length).toBe(Number(count));
  });

  test("are listed when both directions are kept, and only then", async () => {
    const isListed = async (options) =>
      /Both directions.*--from 10.0.0.2 --to 10.0.0.3/.test(
        (await read(file, options)).warnings.join(),
      );
    expect([
      await isListed({}),
      await isListed({ to: ":6000" }),
      await isListed({ to: "10.0.0.3" }),
    ]).toEqual([true, true, false]);
  });

  test("are listed for several receivers, of which a multicast group is none", async () => {
    const toGroup = frame(1, 2);
    toGroup[30] = 224;
    const warningsFor = async (other) => (await read(numbered([frame(1, 2), other]))).warnings;
    expect(await warningsFor(frame(1, 3))).toEqual([expect.stringContaining("to 2 addresses")]);
    expect(await warningsFor(toGroup)).toEqual([]);
  });

  test("are estimated in a long capture", async () => {
    const records = numbered([frame(1, 2), frame(1, 2), frame(2, 1)]);
    const long = Buffer.concat([records, ...Array(19_999).fill(records.subarray(24))]);
    const counts = (await read(long)).warnings.join().match(/(?<=about )[\d,]+/g);
    expect(counts.map((count) => Math.round(count.replace(",", "") / 10_000))).toEqual([4, 2]);
  });
});
