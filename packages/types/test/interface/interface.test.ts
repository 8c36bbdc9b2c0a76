import { existsSync, readdirSync, readFileSync } from "node:fs";
import * as types from "@ndkpi/types";
import ts from "typescript";
import { describe, expect, test } from "vitest";

const specUrl = new URL("../../../../../shared/spec/ndkpi.json", import.meta.url);
const sourceDir = new URL("../../src/interface/", import.meta.url);

/** Each declared type's members or parameters, in order. */
function declaredNames() {
  const declared = {};
  for (const file of readdirSync(sourceDir)) {
    const source = ts.createSourceFile(
      file,
      readFileSync(new URL(file, sourceDir), "utf8"),
      ts.ScriptTarget.Latest,
    );
    for (const node of source.statements) {
      const parts = node.members ?? node.type?.parameters;
      if (parts) declared[node.name.text] = [...(node.heritageClauses ?? []), ...parts];
    }
  }
  const namesOf = (type) =>
    declared[type].flatMap((part) =>
      part.types ? namesOf(part.types[0].expression.text) : part.name.text,
    );
  return namesOf;
}

describe.skipIf(!existsSync(specUrl))("against the header's listing", () => {
  const spec = () => JSON.parse(readFileSync(specUrl, "utf8"));

  test("every constant is exported with its value", () => {
    expect({ ...types }).toMatchObject(spec().constants);
  });

  test("every structure, table and function has its names in order", () => {
    const { structures, dispatchTables, functions } = spec();
    const namesOf = declaredNames();
    for (const [name, members] of Object.entries({ ...structures, ...dispatchTables }))
      expect(namesOf(name)).toEqual(members);
    for (const [name, { parameters }] of Object.entries(functions))
      expect(namesOf(name)).toEqual(parameters);
  });
});

test("the moderation call has Microsoft's parameters, flag and statuses", () => {
  expect(declaredNames()("NDK_FN_CONTROL_CQ_INTERRUPT_MODERATION")).toEqual([
    "pNdkCq",
    "ModerationInterval",
    "ModerationCount",
  ]);
  expect(types.NDK_ADAPTER_FLAG_CQ_INTERRUPT_MODERATION_SUPPORTED).toBe(4);
  expect([0xc0000030, 0xc0001234].map(types.statusName)).toEqual([
    "STATUS_INVALID_PARAMETER_MIX",
    "0xC0001234",
  ]);
});
