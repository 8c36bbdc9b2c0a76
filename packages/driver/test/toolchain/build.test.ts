import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { testDriver } from "@ndkpi/driver";
import { afterEach, describe, expect, test, vi } from "vitest";
import { expectClean, folderWith, reportOf, run, tools } from "../support/rig.ts";

afterEach(() => vi.unstubAllEnvs());

const entry = (body = "") => `
  static VOID Unload(PDRIVER_OBJECT D) {}
  NTSTATUS DriverEntry(PDRIVER_OBJECT D, PUNICODE_STRING P) { D->DriverUnload = Unload; ${body} return 0; }`;
const reportOn = (files, options) => reportOf({ files: [folderWith(files)], runs: 1, ...options });
const refusalOf = (files, options) =>
  reportOn(files, options).then(
    () => expect.unreachable(),
    (error) => {
      expect(error.name).toBe("BuildError");
      return error.message;
    },
  );

test("without clang, the error says how to install it on each system", async () => {
  for (const name of ["NDKPI_CLANG", "NDKPI_WASM_LD"]) vi.stubEnv(name, "");
  vi.stubEnv("PATH", folderWith({}));
  expect(await refusalOf({ "a.c": "" })).toMatch(
    /clang was not found.*Windows +winget.*macOS +brew.*Linux +sudo/s,
  );
});

test.for([
  ["none.c", /none\.c: There is no such file/],
  ["a.cpp", /a\.cpp: This is not a C file/],
  [".", /holds no \.c file/],
])("the path %s is refused", async ([name, why]) => {
  await expect(testDriver({ files: [join(folderWith({ "a.cpp": "" }), name)] })).rejects.toThrow(
    why,
  );
});

describe.skipIf(!tools)("a build", () => {
  test("reads C as Microsoft's compiler does", async () => {
    const header = `
      #pragma once
      #pragma warning(disable : 4201)
      #include <PshPack1.h>
      typedef struct { UCHAR a; ULONG b; } PACKED;
      #include <PopPack.h>
      __pragma(pack(push, 2)) typedef struct { UCHAR a; ULONG b; } HALF; __pragma(pack(pop))
      typedef struct { UCHAR a : 1; ULONG b : 1; } BITS;
      FORCEINLINE _Ret_range_(0, 9) int Twice(_In_ int n) { return 2 * n; }
      __inline int Count(VOID) { static int count; return ++count; }
      static int Own(VOID);
      inline int Own(VOID) { static int count; return ++count; }
      int Other(VOID);`;
    const main = `
      #include <NTDDK.h>
      #include "Inc\\Shared.H"
      #pragma code_seg("PAGE")
      #pragma alloc_text(PAGE, Steps)
      C_ASSERT(sizeof(long) == 4 && sizeof(unsigned long int) == 4 && sizeof(long unsigned long) == 8 && sizeof(1UL) == 4);
      C_ASSERT(sizeof(PACKED) == 5 && sizeof(HALF) == 6 && sizeof(BITS) == 8 && sizeof(L"ab") == 6 && sizeof(1ui64) == 8);
      C_ASSERT((NTSTATUS)0xC0000001L < 0 && ~0UL == MAXULONG && sizeof("long") == 5 && sizeof(__int64) == 8);
      static int __stdcall Steps(int leaves) {
        int steps = 0;
        __try {
          try { if (leaves) leave; steps += 1; } except (GetExceptionCode() == 1) { steps = -99; }
          for (;;) break;
          if (leaves) __leave;
          steps += 10;
        } __finally { steps += 100; }
        if (leaves) __try { steps += 1000; } __except (1) { steps = -99; } else steps += 2000;
        return steps;
      }
      ${entry("NT_ASSERT(Steps(0) == 2111 && Steps(1) == 1100 && Twice(4) == 8 && Other() == 2 && Count() == 2 && Own() == 1); NT_ASSERT(sizeof(__FILE__ __FUNCTION__) == sizeof(__FILE__) + 11 && __FUNCTIONW__[0] == 68);")}`;
    const other =
      '#include <wdm.h>\n#include "inc/shared.h"\nint Other(VOID) { return Count() + Own(); }';
    expectClean(await reportOn({ "inc/shared.h": header, "MAIN.C": main, "other.c": other }));
  });

  const SAVED = {
    "UTF-8 with a mark, and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    "UTF-16, big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    "Windows-1252, with Ctrl-Z at its end": (text) => Buffer.from(`${text}\n\x1a`, "latin1"),
  };
  test.for(Object.keys(SAVED))("reads files saved as %s, and names them rightly", async (name) => {
    const folder = folderWith({
      "Bé 1.h": SAVED[name]('// é\nstatic VOID Fail(VOID) {\nNT_ASSERT(L"é"[0] != 0xE9);\n}\n'),
      "ü.c": SAVED[name](`#include <wdm.h>\n#include "bé 1.H"${entry("Fail();")}`),
    });
    const { failures } = await reportOf({ files: [folder], runs: 1 });
    expect(failures).toMatchObject([
      {
        rule: "assertion-failed",
        stack: [
          { file: join(folder, "Bé 1.h"), line: 3 },
          { file: join(folder, "ü.c"), line: 4 },
        ],
      },
    ]);
  });

  test("takes macros and folders of headers, and is a checked build unless told otherwise", async () => {
    const includes = [folderWith({ "Depth.h": "#define DEPTH (2 * BASE)" })];
    const files = { "a.c": `#include <wdm.h>\n#include <depth.h>${entry("ASSERT(DEPTH != 6);")}` };
    expect((await reportOn(files, { includes, defines: { BASE: 3 } })).failures).toHaveLength(1);
    expectClean(await reportOn(files, { includes, defines: { BASE: 3, DBG: 0 } }));
  });

  test("lists every missing header and function in one message, with what to do", async () => {
    const message = await refusalOf({
      "a.c": `#include <wdm.h>\n#include <fltKernel.h>\n#include <sub/more.h>\nextern int KeUnknown; VOID Ours(VOID);${entry("Ours(); FltOne(KeUnknown);")}`,
      "b.c":
        "#include <wdm.h>\n#include <storport.h>\nVOID Ours(VOID) { STOR_TYPE x; StorTwo(&x); KeGetCurrentIrql(); }",
    });
    expect(message.match(/^ {2}\w\S*$/gm).map((name) => name.trim())).toEqual([
      "fltKernel.h",
      "storport.h",
      "sub/more.h",
      "FltOne",
      "KeUnknown",
      "StorTwo",
    ]);
    expect(message).toContain("Define them in a C file of your own");
  });

  test("takes a function from the user's own file, in place of none or of ours", async () => {
    const files = {
      "a.c": `#include <wdm.h>\nULONG KeUnknown(VOID);${entry("ASSERT(KeUnknown() == 7 && KeQueryHighestNodeNumber() == 1);")}`,
      "mine.c":
        "#include <wdm.h>\nULONG KeUnknown(VOID) { return 7; }\nUSHORT KeQueryHighestNodeNumber(VOID) { return 1; }",
    };
    expectClean(await reportOn(files));
  });

  test.for([
    [
      "a compile error, in its author's text",
      `#include <wdm.h>${entry("long x = STATUS_PENDING + nothing;")}`,
      /a\.c:3:\d+: error: use of undeclared identifier 'nothing'\n.*long x = STATUS_PENDING \+ nothing;/,
    ],
    ["an #error", "#error Set PORT", /a\.c:1:2: error: Set PORT/],
    ["a static DriverEntry", "static int DriverEntry(void) { return 0; }", /it is not static/],
    ["WPP's header", `#include <wdm.h>\n#include "a.tmh"${entry()}`, /WPP generates each \.tmh/],
    ["KMDF's header", `#include <wdm.h>\n#include <wdf.h>${entry()}`, /kernel has no KMDF/],
    ["no DriverEntry", "int x;", /^None of these files defines DriverEntry/],
    [
      "__try with no handler",
      `#include <wdm.h>${entry("__try { }")}`,
      /a\.c:3: error: __except or __finally must/,
    ],
    [
      "variables that fill the memory",
      `#include <wdm.h>\nchar Big[129 << 20];${entry("Big[0] = 1;")}`,
      /more than 128 MiB/,
    ],
    [
      "a file",
      `#include <wdm.h>${entry('fopen("x", "w"); ZwCreateFile(); system("x");')}`,
      /ZwCreateFile\n {2}fopen\n {2}system\n/,
    ],
    [
      "an import of its own",
      `#include <wdm.h>\n__attribute__((import_module("wasi"), import_name("fd_write"))) int Write(int);${entry("Write(1);")}`,
      / {2}wasi\.fd_write\n/,
    ],
    ["more memory", `#include <wdm.h>${entry("__builtin_wasm_memory_grow(0, 1);")}`, /not plain C/],
  ])("refuses %s", async ([, source, why]) => {
    expect(await refusalOf({ "a.c": source })).toMatch(why);
  });

  test("names both files of a function that is defined twice", async () => {
    const source = `#include <wdm.h>${entry()}`;
    expect(await refusalOf({ "a.c": source, "b.c": source })).toMatch(
      /duplicate symbol: DriverEntry.*a\.c.*b\.c/s,
    );
  });

  test("keeps the kernel's own memory out of the driver's reach", async () => {
    const { failures } = await run(
      "static VOID Test(VOID) { RtlFillMemory((PVOID)(256 << 20), 1, 0xFF); }",
    );
    expect(failures).toMatchObject([{ rule: "wild-access" }]);
  });

  test("compiles a file again only when its content changes, and survives a damaged cache", async () => {
    const cache = folderWith({});
    vi.stubEnv("NDKPI_CACHE", cache);
    const folder = folderWith({
      "a.c": `#include <wdm.h>\n#include "a.h"${entry("ASSERT(GOOD);")}`,
      "a.h": "#define GOOD 1",
    });
    const failureCount = async () => (await reportOf({ files: [folder], runs: 1 })).failures.length;
    const entries = () => readdirSync(cache).map((name) => statSync(join(cache, name)).ino);

    expect(await failureCount()).toBe(0);
    const first = entries();
    expect([await failureCount(), entries()]).toEqual([0, first]);
    writeFileSync(join(folder, "a.h"), "#define GOOD 0");
    expect([await failureCount(), entries().length]).toEqual([1, first.length + 1]);
    for (const name of readdirSync(cache)) writeFileSync(join(cache, name), "junk");
    expect(await failureCount()).toBe(1);
    vi.stubEnv("NDKPI_CACHE", join(folder, "a.h", "cannot be made"));
    expect(await failureCount()).toBe(1);
  });
});
