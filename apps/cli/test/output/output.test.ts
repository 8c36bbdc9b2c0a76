import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  closeSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { constants } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, test } from "vitest";
import { windowsDevice } from "../../src/output/places.ts";
import {
  expectRefusal,
  launcher,
  ndkpi,
  read,
  save,
  scratch,
  spawnNdkpi,
} from "../support/run-cli.ts";

const isWindows = process.platform === "win32";
const at = (name) => join(scratch, name);
const folder = () => readdirSync(scratch).sort();

const TIMES = "time_us\n1\n2\n";
const IRQS = [1, 2, 4].map(
  (ms) => `<idle>-0 [000] 5.00${ms}000: irq_handler_entry: irq=9 name=a\n`,
);
const SIMULATE = "simulate --poisson 3e5 --completions 300";
const TUNE = "tune --poisson 3e5 --completions 300 --intervals 1-40";

beforeEach(() => {
  for (const name of folder()) rmSync(at(name), { recursive: true });
});

/** Runs the command from a line of sh, in which "$@" stands for it. */
function inShell(line, words, options) {
  const args = ["-c", line, "sh", process.execPath, launcher, ...words.split(" ")];
  return spawnSync("sh", args, { cwd: scratch, encoding: "utf8", ...options });
}

/** Runs the command with standard input or output led to a file, as a shell's "<" or ">>" does. */
function redirected(words, stream, name) {
  const stdio = ["pipe", "pipe", "pipe"];
  stdio[stream] = openSync(at(name), stream === 0 ? "r" : "a");
  const result = spawnNdkpi(words, { stdio });
  closeSync(stdio[stream]);
  return { ...result, stdout: result.stdout ?? "" };
}

const asShellSees = ([code, signal]) => code ?? 128 + constants.signals[signal];
const start = (words) => spawn(process.execPath, [launcher, ...words.split(" ")], { cwd: scratch });

describe("whole or not at all", () => {
  test("a run replaces the old files, and leaves nothing beside them", async () => {
    const [csv, page] = [save("a.csv", "old"), save("a.html", "old")];
    expect((await ndkpi(`${TUNE} --csv ${csv} --report ${page}`)).status).toBe(0);
    expect(read(csv).split("\n")).toHaveLength(1 + 40 + 1);
    expect(read(page)).toMatch(/^<!doctype html>.*<\/html>\n$/s);
    expect(folder()).toEqual([csv, page]);
  });

  test.for([
    ["simulate --poisson 1e-4 --trace old", 2],
    [`${SIMULATE} --interval max --report old`, 1],
    [`${SIMULATE} --report old --trace nowhere/new`, 2],
    ["tune --in-flight 40000 --service-ns 1 --threads 1 --csv old", 2],
    ["analyze absent.txt --report old", 2],
  ])("a failure leaves the old file: %s", async ([words, status]) => {
    save("old", "old");
    expect([(await ndkpi(words)).status, read("old"), folder()]).toEqual([status, "old", ["old"]]);
  });

  describe.skipIf(isWindows)("when only part of it fits", () => {
    const ONE_BLOCK = 'ulimit -f 1; exec "$@"';

    test.for([
      `${SIMULATE} --report`,
      `${SIMULATE} --trace`,
      `${SIMULATE} --perfetto`,
      `${TUNE} --report`,
      `${TUNE} --csv`,
      "analyze - --report",
    ])("%s leaves the old file", (words) => {
      const result = inShell(ONE_BLOCK, `${words} ${save("old", "old")}`, { input: IRQS.join("") });
      expectRefusal(result, /^ndkpi: Cannot write old: .*limit on a file's size/);
      expect([read("old"), folder()]).toEqual(["old", ["old"]]);
    });

    test.for([`${TUNE} --json`, `${TUNE} --csv`, TUNE])("%s > FILE is an error", (words) =>
      expectRefusal(inShell(`${ONE_BLOCK} > out`, words), /Cannot write the result/),
    );
  });

  describe.skipIf(!existsSync("/dev/full"))("on a full disk", () => {
    test.for(["--trace", "--perfetto"])(
      "%s fails, and takes the other output with it",
      async (flag) => {
        const result = await ndkpi(`${SIMULATE} --report ${save("old", "old")} ${flag} /dev/full`);
        expectRefusal(result, /Cannot write \/dev\/full: the disk is full/);
        expect([read("old"), folder()]).toEqual(["old", ["old"]]);
      },
    );

    test("standard output fails", () =>
      expectRefusal(inShell('"$@" > /dev/full', SIMULATE), /the result: the disk is full/));
  });

  // Windows has no way for a test to send these: its kill() ends a process outright.
  test.skipIf(isWindows).for([
    ["SIGINT", 130, "simulate --poisson 1e6 --completions 1e11 --report old"],
    ["SIGINT", 130, "simulate --poisson 1e6 --completions 1e11 --trace old --perfetto new"],
    ["SIGINT", 130, "tune --in-flight 8 --service-ns 9 --completions 1e10 --threads 2 --csv old"],
    ["SIGINT", 130, "tune --poisson 1e6 --intervals 1-400 --counts 2-500 --threads 0 --csv old"],
    ["SIGTERM", 143, "analyze - --report old"],
    ["SIGHUP", 129, "simulate --arrivals - --report old"],
  ])("%s ends it with %i, and leaves the old file: %s", async ([signal, status, words]) => {
    save("old", "old");
    const child = start(words);
    const exit = once(child, "exit");
    while (folder().length === 1 && child.exitCode === null) await pause(20);
    // So that the work has most likely begun. The outcome is the same if it has not.
    await pause(500);
    child.kill(signal);
    expect([asShellSees(await exit), read("old"), folder()]).toEqual([status, "old", ["old"]]);
  });

  test.skipIf(isWindows)("Ctrl-C ends a wait for a pipe that has stalled", async () => {
    spawnSync("mkfifo", [at("pipe")]);
    const child = start("simulate --arrivals pipe --report new");
    const exit = once(child, "exit");
    const pipe = await open(at("pipe"), "w");
    await pause(200);
    child.kill("SIGINT");
    expect([asShellSees(await exit), folder()]).toEqual([130, ["pipe"]]);
    await pipe.close();
  });

  test.for([
    [2, 0, /^intervalUs,/],
    [Infinity, 2, /^old$/],
  ])(
    "a file that refuses %d renames, as one held open on Windows does",
    ([times, status, text]) => {
      const holder = save(
        "holder.mjs",
        `import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      const { renameSync } = fs;
      let left = ${times};
      fs.renameSync = (from, to) => {
        if (left-- > 0) throw Object.assign(new Error("held"), { code: "EBUSY" });
        renameSync(from, to);
      };
      syncBuiltinESMExports();`,
      );
      const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(at(holder))}` };
      const result = spawnNdkpi(`${TUNE} --csv ${save("old", "old")}`, { env });
      expect([result.status, folder()]).toEqual([status, [holder, "old"]]);
      expect(read("old")).toMatch(text);
      expect(result.stderr.includes("another program has it open")).toBe(status === 2);
    },
  );

  test.skipIf(isWindows)("a replaced file keeps its mode, and a link stays a link", async () => {
    chmodSync(at(save("shared", "old")), 0o660);
    symlinkSync("shared", at("to-old"));
    symlinkSync("new", at("to-new"));
    await ndkpi(`${TUNE} --csv to-old --report to-new`);
    expect(["to-old", "to-new"].map((link) => lstatSync(at(link)).isSymbolicLink())).toEqual([
      true,
      true,
    ]);
    expect(statSync(at("shared")).mode & 0o777).toBe(0o660);
    expect([read("shared").slice(0, 10), read("new").slice(0, 9)]).toEqual([
      "intervalUs",
      "<!doctype",
    ]);
  });

  test.skipIf(process.getuid?.() === 0)("a read-only file is not replaced", async () => {
    chmodSync(at(save("kept", "old")), 0o444);
    expectRefusal(await ndkpi(`${TUNE} --csv kept`), /Cannot write kept: permission is denied/);
    chmodSync(at("kept"), 0o644);
    expect(read("kept")).toBe("old");
  });

  test.for([
    ["nowhere/a.html", /folder does not exist/],
    [".", /it is a folder/],
    ["new/", /needs a file's name/],
    ["", /needs a file's name/],
    ["-", /needs a file's name/],
  ])("%j is refused before the work", async ([path, cause]) => {
    expectRefusal(
      await ndkpi("simulate --poisson 1e6 --completions 1e11 --report", { more: [path] }),
      cause,
    );
    expect(folder()).toEqual([]);
  });

  test("Windows' device names are devices, and names like them are files", () => {
    expect(["NUL", "con", "\\\\.\\nul", "\\\\.\\pipe\\spans"].map(windowsDevice)).toEqual([
      "\\\\.\\NUL",
      "\\\\.\\con",
      "\\\\.\\nul",
      "\\\\.\\pipe\\spans",
    ]);
    expect(["null", "console.html", "\\\\.\\C:\\a.html"].filter(windowsDevice)).toEqual([]);
  });
});

describe("never over an input", () => {
  test.for([
    "simulate --arrivals in --trace in",
    "simulate --arrivals in --perfetto ./in",
    "simulate --arrivals hard-link --report in",
    "simulate --poisson 1 --adapter in --report sub/../in",
    "tune --arrivals in --csv joined/../in",
    "tune --arrivals sub/deep --report joined/deep",
    "analyze in --report hard-link",
  ])("%s", async (words) => {
    mkdirSync(at("sub"));
    symlinkSync(at("sub"), at("joined"), "junction");
    linkSync(at(save("in", TIMES)), at("hard-link"));
    save("sub/deep", TIMES);
    expectRefusal(await ndkpi(words), /is an input of this command/);
    expect([read("in"), read("sub/deep")]).toEqual([TIMES, TIMES]);
  });

  test.skipIf(isWindows)("through a link to the file", async () => {
    symlinkSync(save("in", TIMES), at("link"));
    expectRefusal(await ndkpi("simulate --arrivals in --report link"), /link is an input/);
    expectRefusal(await ndkpi("simulate --arrivals link --report in"), /in is an input/);
  });

  test("that comes by standard input", () =>
    expectRefusal(redirected("tune --arrivals - --csv in", 0, save("in", TIMES)), /is an input/));

  test.for(["tune --arrivals in", "analyze in", "explain --adapter in", "conform --provider in"])(
    "%s >> in",
    (words) => {
      expectRefusal(redirected(words, 1, save("in", TIMES)), /standard output goes there too/);
      expect(read("in")).toBe(TIMES);
    },
  );

  test("a built-in profile's name is no file", () => {
    expect(redirected("explain --adapter mlx5", 1, "mlx5").status).toBe(0);
    expect(read("mlx5")).toContain("STATUS_SUCCESS");
  });
});

describe("never two outputs to one file", () => {
  test.for([
    `${SIMULATE} --trace a --perfetto a`,
    `${SIMULATE} --trace sub/a --report joined/a`,
    `${TUNE} --csv out --report ./OUT`,
  ])("%s", async (words) => {
    mkdirSync(at("sub"));
    symlinkSync(at("sub"), at("joined"), "junction");
    expectRefusal(await ndkpi(words), /named for two outputs/);
    expect([folder(), readdirSync(at("sub"))]).toEqual([["joined", "sub"], []]);
  });

  test("nor the file that standard output goes to", () =>
    expectRefusal(redirected(`${TUNE} --csv out`, 1, "out"), /named for two outputs/));
});

test.skipIf(isWindows)("a slow reader of a pipe that does not block gets the whole result", () => {
  // Node's own stream makes the pipe non-blocking.
  const env = {
    ...process.env,
    NODE_OPTIONS: `--require ./${save("open.cjs", "process.stdout;")}`,
  };
  const { stdout } = inShell('"$@" | { sleep 1; cat; }', `${TUNE} --counts 2-9 --json`, { env });
  expect(stdout.length).toBeGreaterThan(2 ** 17);
  expect(JSON.parse(stdout).points).toHaveLength(320);
});

describe("a closed pipe is quiet", () => {
  test.for([`${TUNE} --json`, `${TUNE} --csv`, SIMULATE, "tune --help"])("%s", async (words) => {
    const child = start(words);
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([status, stderr.join("")]).toEqual([0, ""]);
  });

  test.skipIf(isWindows)("also for a trace, and the other files are still written", () => {
    const words = `${SIMULATE} --trace /dev/stdout --report page`;
    const { stdout, stderr } = inShell('{ "$@"; echo $? >&2; } | head -c 1', words);
    expect([stdout, stderr, folder()]).toEqual(["{", "0\n", ["page"]]);
  });
});

describe("text stays text", () => {
  const NAME = "=1+1<b>\u001b[31m\u202eµ";
  const SHOWN = "=1+1<b>\\u001b[31m\\u202eµ";
  const profile = () => save("p.json", JSON.stringify({ name: NAME }));

  test.for([SIMULATE, TUNE])(
    "a profile's name, in the table, the page and JSON of %s",
    async (words) => {
      const flags = `${words} --adapter ${profile()}`;
      expect((await ndkpi(`${flags} --report page`)).stdout).toContain(SHOWN);
      expect(read("page")).toContain(SHOWN.replace("<b>", "&#60;b&#62;"));
      const { stdout } = await ndkpi(`${flags} --json`);
      expect(stdout).toMatch(/^[\n -~]+$/);
      expect(JSON.parse(stdout).assumptions.adapter.name).toBe(NAME);
    },
  );

  test("a source's name, in the table", () => {
    const input = IRQS.join("").replaceAll("name=a", "name=a\u202eb");
    expect(spawnNdkpi("analyze -", { input }).stdout).toMatch(/a\\u\{?202e\}?b/);
  });

  test.skipIf(isWindows)("a file's name, in the table and in errors", async () => {
    const more = [save(NAME, TIMES)];
    expect((await ndkpi("simulate --arrivals", { more })).stdout).toContain(SHOWN);
    expect((await ndkpi(`${SIMULATE} --report`, { more: [`${NAME}/a`] })).stderr).toContain(SHOWN);
  });

  test("no CSV cell can be a formula", async () => {
    const grid = "--intervals 0,5,max --counts 2,max --cq-depth 2";
    const words = `tune --arrivals ${save("=A1.csv", TIMES)} --adapter ${profile()} ${grid} --csv`;
    const rows = (await ndkpi(words)).stdout.trimEnd().split("\n");
    expect(rows).toHaveLength(1 + 6);
    expect(rows.flatMap((row) => row.split(",")).filter((cell) => /^\W/.test(cell))).toEqual([]);
  });

  // util-linux's script gives the command a terminal.
  const hasScript = spawnSync("script", ["--version"]).stdout?.includes("util-linux");
  test.skipIf(!hasScript).for([TUNE, "tune --help", "tune --bad"])(
    "under NO_COLOR, a terminal gets no escape sequence from %s",
    (words) => {
      const env = { ...process.env, NO_COLOR: "1", NODE: process.execPath, NDKPI: launcher };
      const args = ["-qc", `"$NODE" "$NDKPI" ${words}`, "/dev/null"];
      const { stdout } = spawnSync("script", args, { env, encoding: "utf8" });
      expect(stdout).toMatch(/interrupts|unknown option/);
      expect(stdout).not.toContain("\u001b");
    },
  );
});
