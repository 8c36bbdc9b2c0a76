import { isUtf8 } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { BuildError } from "./errors.ts";
import { kindOf } from "./sources.ts";
import { namesIn } from "./tools.ts";

/** Headers of Windows' whose contents one of ours holds. */
const ALIASES: Readonly<Record<string, string>> = {
  "wdm.h": "ntddk.h ntifs.h ntintsafe.h intsafe.h ntddndis.h devioctl.h bugcodes.h intrin.h",
  "ntdef.h": "basetsd.h guiddef.h initguid.h sdkddkver.h excpt.h windef.h minwindef.h ntverp.h",
  "sal.h": "specstrings.h driverspecs.h kernelspecs.h concurrencysal.h suppress.h dontuse.h",
  "ws2def.h": "ws2ipdef.h inaddr.h in6addr.h mstcpip.h ip2string.h",
  "ndkpi.h": "ndkinfo.h ndisndk.h",
  "netioapi.h": "ifdef.h netioddk.h netiodef.h",
  "string.h": "stdio.h stdlib.h wchar.h memory.h ctype.h",
  "stdint.h": "limits.h stddef.h stdarg.h",
};
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(?:"([^"\r\n]+)"|<([^>\r\n]+)>)/gm;

/**
 * Shows clang the files as Windows would: names in any letter case, and text in any encoding that
 * Visual Studio saves. It follows every `#include` that it sees, whatever `#if` is around it.
 */
export class Overlay {
  /** By each path that clang will ask for. */
  readonly #entries = new Map<string, object>();
  /** The path of what clang can read, for each file that has been followed. */
  readonly #readable = new Map<string, string>();
  readonly #trueNames = new Map<string, string>();

  constructor(
    readonly scratch: string,
    readonly includeFolders: readonly string[],
    ownFolder: string,
  ) {
    for (const name of namesIn(ownFolder).filter((each) => each.endsWith(".h")))
      this.#add(join(ownFolder, name), join(ownFolder, name));
    for (const [name, aliases] of Object.entries(ALIASES))
      for (const alias of aliases.split(" "))
        this.#add(join(ownFolder, alias), join(ownFolder, name));
  }

  /** Makes the file readable, and all that it includes. */
  follow(file: string, asked: string = file, includers: readonly string[] = []): void {
    const isNew = !this.#readable.has(file);
    const text = isNew ? this.#read(file) : "";
    this.#add(asked, file, this.#readable.get(file));
    // Microsoft's compiler looks beside each file in the chain of includes.
    const beside = [dirname(file), ...includers];
    for (const [, quoted, angled] of text.matchAll(INCLUDE)) {
      const name = (quoted ?? (angled as string)).replaceAll("\\", "/");
      for (const folder of [...(quoted ? beside : []), ...this.includeFolders]) {
        const found = findInAnyCase(folder, name);
        if (!found) continue;
        this.follow(found, resolve(folder, name), beside);
        break;
      }
    }
  }

  /** The file that clang means by a path. */
  trueNameOf(path: string): string {
    return this.#trueNames.get(resolve(path).toLowerCase()) ?? path;
  }

  /** Returns clang's flags. */
  save(): string[] {
    const path = join(this.scratch, "overlay.json");
    const roots = [...this.#entries.values()];
    writeFileSync(path, JSON.stringify({ version: 0, "case-sensitive": "false", roots }));
    return ["-ivfsoverlay", path];
  }

  #add(asked: string, file: string, readable: string = file): void {
    this.#trueNames.set(asked.toLowerCase(), file);
    this.#entries.set(asked.toLowerCase(), {
      type: "file",
      name: asked,
      "external-contents": readable,
      "use-external-name": String(readable === file),
    });
  }

  #read(file: string): string {
    let bytes: Buffer;
    try {
      bytes = readFileSync(file);
    } catch (error) {
      throw new BuildError(
        `${file}: This file cannot be read (${(error as NodeJS.ErrnoException).code}).`,
      );
    }
    const encoding = encodingOf(bytes);
    const text = new TextDecoder(encoding).decode(bytes);
    const readable =
      encoding === "utf-8" ? file : join(this.scratch, `${this.#readable.size}.utf8`);
    if (readable !== file) writeFileSync(readable, text);
    this.#readable.set(file, readable);
    return text;
  }
}

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

function findInAnyCase(folder: string, name: string): string | undefined {
  let path = isAbsolute(name) ? "/" : folder;
  for (const part of name.split("/")) {
    const isIt = (other: string): boolean => other.toLowerCase() === part.toLowerCase();
    path = join(path, kindOf(join(path, part)) ? part : (namesIn(path).find(isIt) ?? part));
  }
  return kindOf(path) === "file" ? path : undefined;
}
