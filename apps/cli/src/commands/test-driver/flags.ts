import { isIP } from "node:net";
import { MAXULONG } from "@ndkpi/types";
import { InvalidArgumentError } from "commander";

const HIGHEST_INTERFACE = 2 ** 24 - 1;

/** "NAME=VALUE", split at the first "=". */
function pairOf(text: string): [string, string | undefined] {
  const at = text.indexOf("=");
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

export function addDefine(
  text: string,
  defines: Record<string, string> = {},
): Record<string, string> {
  const [name, value = "1"] = pairOf(text);
  if (/^[A-Za-z_]\w*(\([\w\s,.]*\))?$/.test(name)) return { ...defines, [name]: value };
  throw new InvalidArgumentError("Give a macro's name, or NAME=VALUE.");
}

export function addFolder(folder: string, folders: readonly string[] = []): string[] {
  return [...folders, folder];
}

export function addInterface(
  text: string,
  interfaces: Record<number, string[]> = {},
): Record<number, string[]> {
  const [digits, address = ""] = pairOf(text);
  const index = Number(digits);
  if (!/^\d+$/.test(digits) || index < 1 || index > HIGHEST_INTERFACE || !isIP(address))
    throw new InvalidArgumentError(
      `Give an index from 1 to ${HIGHEST_INTERFACE} and an IP address, as in 12=10.0.0.1.`,
    );
  return { ...interfaces, [index]: [...(interfaces[index] ?? []), address] };
}

/** A whole number of 32 bits is a REG_DWORD, and anything else a REG_SZ. */
export function addRegistryValue(
  text: string,
  values: Record<string, string | number> = {},
): Record<string, string | number> {
  const [path, value] = pairOf(text);
  if (!path || value === undefined)
    throw new InvalidArgumentError("Give a path and a value, as in Parameters/Port=5000.");
  const isDword = /^(\d+|0x[\da-f]+)$/i.test(value) && Number(value) <= MAXULONG;
  // A shell takes a backslash away, so a slash may stand for one.
  return { ...values, [path.replaceAll("/", "\\")]: isDword ? Number(value) : value };
}
