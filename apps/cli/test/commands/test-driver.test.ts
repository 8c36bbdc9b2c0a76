import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tools } from "../../../../packages/driver/test/support/rig.ts";
import { expectRefusal, ndkpi, ndkpiJson, save, scratch, spawnNdkpi } from "../support/run-cli.ts";

for (const folder of ["driver", "include"]) mkdirSync(join(scratch, folder));
save("include/port.h", '#define PORT_NAME L"Port"');
save(
  "driver/main.c",
  `#include <ntddk.h>
#include <netioapi.h>
#include <port.h>
static VOID Unload(PDRIVER_OBJECT Driver) {}
NTSTATUS DriverEntry(PDRIVER_OBJECT Driver, PUNICODE_STRING Path) {
  ULONG port = 0; NET_LUID luid;
  RTL_QUERY_REGISTRY_TABLE query[2] = { { NULL, RTL_QUERY_REGISTRY_DIRECT, PORT_NAME, &port } };
  RtlQueryRegistryValues(RTL_REGISTRY_SERVICES, L"Driver\\\\Parameters", query, NULL, NULL);
  DbgPrint("port %u\\x1b[2J\\n", port);
  Driver->DriverUnload = Unload;
  NT_ASSERT(port != BAD_PORT);
  return ConvertInterfaceIndexToLuid(12, &luid);
}`,
);
const GOOD = "test-driver driver -I include -DBAD_PORT=16 --interface 12=10.0.0.9 --runs 3";

describe.skipIf(!tools)("test-driver", () => {
  test("exits 0 for a clean driver, with no failure in its JSON", async () => {
    expect(
      await ndkpiJson(`${GOOD} --interface 12=fd00::9 --adapter mlx5 --faults --seed 5`),
    ).toMatchObject({
      exit: 0,
      command: "test-driver",
      files: [join("driver", "main.c")],
      seed: 5,
      runs: 3,
      faults: true,
      failures: [],
    });
  });

  test("exits 1 for a finding, listed once with its stack, and shown again from its JSON", async () => {
    const flags = `${GOOD} --registry Parameters/Port=0x10`;
    const { status, stdout } = await ndkpi(flags);
    expect(status).toBe(1);
    expect(stdout).toMatch(/^error assertion-failed: .*\n +at DriverEntry \(driver.main\.c:11\)\n/);
    expect(stdout).toContain("DbgPrint:\n    port 16\\u001b[2J\n");
    expect(stdout).toContain("Replay the first with --seed 1 --runs 1.");

    const json = (await ndkpi(`${flags} --json`)).stdout;
    expect(JSON.parse(json).failures).toMatchObject([
      {
        rule: "assertion-failed",
        seed: 1,
        seedCount: 3,
        stack: [{ function: "DriverEntry", file: join("driver", "main.c"), line: 11 }],
      },
    ]);
    expect((await ndkpi(`show ${save("driver.json", json)}`)).stdout).toBe(stdout);
  });

  test("reports a DriverEntry that fails, and what it lacked", async () => {
    expect(await ndkpi("test-driver driver/main.c -I include -D BAD_PORT")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("Add it with --interface 12=ADDRESS"),
    });
  });

  test("exits 2 for a compile error, which it shows line for line", async () => {
    expect(await ndkpi("test-driver driver -I include --json")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(
        /main\.c:11:21: error: use of undeclared identifier 'BAD_PORT'\n.*NT_ASSERT\(port != BAD_PORT\);\n/,
      ),
    });
  });

  test("refuses one address on two interfaces", async () => {
    expectRefusal(
      await ndkpi(`${GOOD} --interface 13=10.0.0.9`),
      /both have the address 10\.0\.0\.9/,
    );
  });
});

test.for([
  ["--interface 12", /as in 12=10\.0\.0\.1/],
  ["--interface 0=10.0.0.1", /index from 1/],
  ["--interface 1=host", /an IP address/],
  ["-D 1X", /macro's name/],
  ["--registry Port", /a path and a value/],
  ["--adapter none", /No adapter is named/],
  ["--runs 0", /--runs/],
  ["-I none", /none: There is no such folder/],
])("test-driver refuses %s", async ([flags, why]) => {
  expectRefusal(await ndkpi(`test-driver driver ${flags}`), why);
});

test("without the toolchain, test-driver says what to install", () => {
  expect(spawnNdkpi(GOOD, { env: { PATH: "" } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/install LLVM's clang and lld.*Windows.*macOS.*Linux/s),
  });
});
