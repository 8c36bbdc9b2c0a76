import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readJson } from "@ndkpi/trace/internal";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "ndkpi-json-"));
afterAll(() => rmSync(folder, { recursive: true }));

function readSaved(content: string | Uint8Array): Promise<unknown> {
  const path = join(folder, "profile.json");
  writeFileSync(path, content);
  return readJson(path);
}

test.each<[string, string | Uint8Array]>([
  ["a byte-order mark", '\ufeff{"name":"µ€"}'],
  ["UTF-16", Buffer.from('\ufeff{"name":"µ€"}\r\n', "utf16le")],
  ["Windows-1252", Buffer.from('{"name":"\xb5\x80"}', "latin1")],
  ["comments and a trailing comma", '// mine\n{"name":"µ€",}'],
])("JSON may have %s", async (_, content) => {
  expect(await readSaved(content)).toEqual({ name: "µ€" });
});

test.each([
  ["a syntax error", '{\n"a": 1,\n"b": oops\n}', /profile.json:3: .*"oops"/],
  ["a repeated key", '{"a": 1,\n"a": 2}', /profile.json:2: .*twice/],
  ["a key that would set the prototype", '{"__proto__": {}}', /not allowed/],
  ["deep nesting", "[".repeat(100_000), /64 levels/],
  ["a large document", `"${"x".repeat(2 ** 20)}"`, /1,048,576 bytes/],
  ["an empty file", "", /empty/],
])("%s is refused", async (_, content, message) => {
  await expect(readSaved(content)).rejects.toThrow(message);
});
