import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { namesIn } from "./tools.ts";

const MOST_ENTRIES = 500;
/** An object holds every byte of its variables, even those that are zero. */
const LARGEST_ENTRY_BYTES = 2 ** 23;
const DIGEST_BYTES = 32;
const ENTRY_NAME = /^[0-9a-f]{64}\.o$/;

const digestOf = (content: string | Buffer): Buffer =>
  createHash("sha256").update(content).digest();

function cacheFolder(): string {
  const { NDKPI_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return NDKPI_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "ndkpi");
}

/**
 * What `make` gave for this key before, or else gives now. A cache that is damaged, or cannot be
 * written, only costs time.
 */
export async function cached(
  key: string,
  make: () => Promise<Buffer | null>,
): Promise<Buffer | null> {
  const folder = cacheFolder();
  const path = join(folder, `${digestOf(key).toString("hex")}.o`);
  const entry = await readFile(path).catch(() => Buffer.of());
  const content = entry.subarray(DIGEST_BYTES);
  if (digestOf(content).equals(entry.subarray(0, DIGEST_BYTES))) {
    await utimes(path, new Date(), new Date()).catch(() => {});
    return content;
  }
  const made = await make();
  if (made && made.length <= LARGEST_ENTRY_BYTES) await keep(folder, path, made).catch(() => {});
  return made;
}

async function keep(folder: string, path: string, content: Buffer): Promise<void> {
  const draft = `${path}.${randomUUID()}`;
  await mkdir(folder, { recursive: true });
  try {
    await writeFile(draft, Buffer.concat([digestOf(content), content]));
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }

  const paths = namesIn(folder).flatMap((name) =>
    ENTRY_NAME.test(name) ? join(folder, name) : [],
  );
  if (paths.length <= MOST_ENTRIES) return;
  const entries = await Promise.all(paths.map(async (each) => ({ each, ...(await stat(each)) })));
  const unused = entries.sort((a, b) => b.mtimeMs - a.mtimeMs).slice(MOST_ENTRIES / 2);
  await Promise.all(unused.map(({ each }) => rm(each, { force: true })));
}
