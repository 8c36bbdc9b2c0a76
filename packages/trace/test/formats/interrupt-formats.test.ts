import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { analyze } from "@ndkpi/trace";
import { describe, expect, test } from "vitest";
import { analyzed, refused } from "../support/analyzing.ts";
import {
  EVENTS,
  FTRACE,
  IRQ_EVENTS,
  laidOut,
  tracefs,
  WPA,
  XPERF,
} from "../support/interrupt-samples.ts";

const traces = fileURLToPath(new URL("../../../../../shared/traces/", import.meta.url));

describe("two interrupts 100 µs apart, of 3 µs, with a DPC after 7 µs", () => {
  const irq = "IRQ 24 mlx5_comp0@pci:0000:3b:00.0";
  test.each([
    ["tracefs", "ftrace", irq, `# tracer: nop\n#\n${FTRACE}`],
    ["a TGID column", "ftrace", irq, laidOut((t, e) => `a b-7 (  7) [002] d.h.. ${t}: ${e}`)],
    ["trace-cmd", "ftrace", irq, `cpus=4\n${laidOut((t, e) => ` x-1 [002] ${t}000: ${e}`)}`],
    ["trace-cmd -l", "ftrace", irq, laidOut((t, e) => `  <idle>-0   2dNh.. ${t}: ${e}`)],
    ["perf script", "perf", irq, laidOut((t, e) => ` swapper  0 [002]  ${t}:  irq:${e}`)],
    ["gzipped UTF-16", "ftrace", irq, gzipSync(Buffer.from(`\ufeff${FTRACE}`, "utf16le"))],
    ["WPA, with fragments", "wpa", "vector 81 nic.sys!Isr", WPA],
    ["xperf", "xperf", "vector 81 message 2 nic.sys!Isr", XPERF],
  ])("%s", async (_, format, name, content) => {
    expect(await analyzed(content)).toMatchObject({
      format,
      interrupts: 2,
      spanNs: 100_000,
      verdict: "cannot tell",
      sources: [
        {
          name,
          interruptsPerSecond: 10_000,
          handlerNs: { mean: 3000 },
          dpcDelayNs: { mean: 7000 },
          latencyNs: null,
        },
      ],
    });
  });
});

test("a softirq on another CPU is not this interrupt's", async () => {
  const content = FTRACE.replace("[002] d.h1. 5.000017", "[003] d.h1. 5.000017");
  expect((await analyzed(content)).sources[0].dpcDelayNs).toBeNull();
});

describe("a shared IRQ", () => {
  const call = (seconds, name, result) => [
    [`${seconds}0`, `irq_handler_entry: irq=21 name=${name}`],
    ...(result ? [[`${seconds}4`, `irq_handler_exit: irq=21 ret=${result}`]] : []),
  ];

  test("a call that returns unhandled is counted apart, and leaves no mark on the timing", async () => {
    const content = laidOut(tracefs, [
      ...call("1.00001", "disk", "handled"),
      ...call("1.00002", "sound", "unhandled"),
      ...call("1.00003", "disk", "unhandled"),
      ...call("1.00006", "disk", "handled"),
      ...call("1.00009", "disk", "unhandled"),
    ]);
    expect(await analyzed(content)).toMatchObject({
      interrupts: 2,
      unhandled: 3,
      spanNs: 50_000,
      sources: [
        { name: "IRQ 21 disk", interrupts: 2, unhandled: 2, gapNs: { mean: 50_000 } },
        { name: "IRQ 21 sound", interrupts: 0, unhandled: 1, handlerNs: null },
      ],
    });
  });

  test("a shared IRQ in a trace with no exits gets a warning", async () => {
    const entries = (...names) =>
      laidOut(
        tracefs,
        names.map((name, at) => call(`1.0000${at}`, name)[0]),
      );
    expect((await analyzed(entries("disk", "sound"))).warnings).toEqual([
      expect.stringContaining("IRQ 21 has several handlers"),
    ]);
    expect((await analyzed(entries("disk", "disk"))).warnings).toEqual([]);
  });

  test("calls without an exit, and calls on two CPUs at once, are interrupts in their order", async () => {
    const on = (cpu, events) => laidOut(tracefs, events).replaceAll("[002]", `[00${cpu}]`);
    const [entry, exit] = call("1.00001", "timer", "handled");
    const content =
      on(1, [entry]) +
      on(3, [
        ["1.000011", entry[1]],
        ["1.000012", exit[1]],
      ]) +
      on(1, [exit, ...call("1.00002", "timer"), ...call("1.00003", "timer")]);
    expect(await analyzed(content)).toMatchObject({
      interrupts: 4,
      unhandled: 0,
      sources: [{ spanNs: 20_000, gapNs: { max: 10_000 } }],
    });
  });
});

test("the polls after a cq_schedule are its batch", async () => {
  const content = laidOut(tracefs, [
    ["1.000000", "cq_modify: cq.id=4 comps=16 usec=50"],
    ["1.000100", "cq_schedule: cq.id=4"],
    ["1.000104", "cq_poll: cq.id=4 requested 16, returned 16"],
    ["1.000109", "cq_poll: cq.id=4 requested 16, returned 3"],
    ["1.000200", "cq_schedule: cq.id=4"],
    ["1.000206", "cq_poll: cq.id=4 requested 16, returned 1"],
  ]);
  expect((await analyzed(content)).sources).toMatchObject([
    { name: "CQ 4", delivered: 20, batchSize: { mean: 10, max: 19 }, dpcDelayNs: { mean: 5000 } },
  ]);
});

test("a table of events gives latency from placement to poll", async () => {
  const { sources, verdict } = await analyzed(EVENTS, { activity: true });
  expect(verdict).toBe("passed");
  expect(sources[0]).toMatchObject({
    name: "CQ 7",
    latencyNs: { mean: 45_000, max: 55_000 },
    deferralNs: { max: 50_000 },
    dpcDelayNs: { max: 4000 },
    activity: { excerpts: [{ completions: { placedNs: [10_000, 30_000] } }] },
  });
});

describe("bad input", () => {
  test("rows out of order are sorted, with a warning", async () => {
    const { sources, warnings } = await analyzed(laidOut(tracefs, IRQ_EVENTS.toReversed()));
    expect(sources).toEqual((await analyzed(FTRACE)).sources);
    expect(warnings.join()).toContain("out of order");
  });

  test.each([
    ["CPU:2 [LOST 12 EVENTS]\n", FTRACE],
    ["CPU:2 [12 EVENTS DROPPED]\n", FTRACE],
    ["# entries-in-buffer/entries-written: 5/17   #P:4\n", FTRACE],
    ["", XPERF.replace("Events Lost: 0", "Events Lost: 12")],
  ])("lost events are named: %j", async (marker, content) => {
    expect((await analyzed(marker + content)).warnings.join()).toMatch(/lost/i);
  });

  test.each([
    ["a damaged line", `${FTRACE}  <idle>-0  [00\n`, "in:6:", 2],
    ["a cut-off name", FTRACE.slice(0, -9), "in:5:", 1],
    ["a cut-off row", XPERF.slice(0, -30), "in:9:", 1],
    ["an unknown event", `${EVENTS}70,7,poked,,\n`, "in:9:", 1],
    ["a wild time", `${EVENTS}1700000000000000,7,interrupt,,\n`, "in:9:", 1],
  ])("%s is refused, or skipped on request", async (_, content, place, interrupts) => {
    expect(await refused(content)).toMatch(new RegExp(`^${place}.*--skip-damaged`));
    expect(await analyzed(content, { skipDamaged: true })).toMatchObject({
      interrupts,
      verdict: "cannot tell",
    });
  });

  test.each([
    ["a list", "time_us\n1\n2\n"],
    ["only placements", "time_us,event\n1,placed\n"],
    ["a capture", Buffer.from(`d4c3b2a102000400${"00".repeat(16)}`, "hex")],
  ])("%s is sent to simulate", async (_, content) => {
    expect(await refused(content)).toContain("simulate --arrivals");
  });

  test("a stray time within the clock's reach is kept, and named", async () => {
    const rows = Array.from({ length: 20 }, (_, index) => `${9e9 + index},interrupt\n`);
    const { interrupts, warnings } = await analyzed(`time_us,event\n0,interrupt\n${rows.join("")}`);
    expect(interrupts).toBe(21);
    expect(warnings.join()).toContain("9,000 seconds from the rest");
  });

  test("a name cannot steer a terminal", async () => {
    const { sources } = await analyzed(FTRACE.replaceAll("mlx5", "\x1b[2J"));
    expect(sources[0].name).not.toContain("\x1b");
  });
});

describe.skipIf(!existsSync(traces))("real recordings", () => {
  test.each([
    ["trace-cmd.txt", 250, 9_904_052_553, "IRQ 19 enp0s3", 185],
    ["trace-cmd-latency.txt", 250, 9_904_052_000, "IRQ 19 enp0s3", 185],
    ["tracefs-tgid.txt", 28, 5_194_533_000, "IRQ 19 enp0s3", 25],
    ["wpa-layout.csv", 3, 1_490_000_300, "all interrupts", 3],
  ])("%s", async (file, interrupts, spanNs, name, ofBusiest) => {
    const analysis = await analyze(traces + file);
    expect(analysis).toMatchObject({ interrupts, spanNs, verdict: "cannot tell", warnings: [] });
    expect(analysis.sources[0]).toMatchObject({ name, interrupts: ofBusiest });
  });

  test("the shared IRQ's 17 unhandled calls are counted apart", async () => {
    expect(await analyze(`${traces}trace-cmd.txt`)).toMatchObject({ unhandled: 17 });
  });

  test.each([
    "blkparse_nvme.txt",
    "fio.iolog",
    "fio_clat.log",
    "smb2_bulk.pcap",
    "collector_java.jsonl",
  ])(
    "%s holds arrivals",
    async (file) => await expect(analyze(traces + file)).rejects.toThrow("simulate --arrivals"),
  );
});
