import { UsageError } from "./exit.ts";

const PROBLEMS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission is denied",
  // Windows gives these two for a file that a program such as Excel holds open.
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "its name is too long",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "your disk quota is used up",
  EFBIG: "it would pass the limit on a file's size",
  EPIPE: "its reader has gone",
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

/** Windows says EOF where others say EPIPE. */
export function isClosedPipe(error: unknown): boolean {
  return ["EPIPE", "EOF"].includes(codeOf(error));
}

export function cannotWrite(name: string, error: unknown): UsageError {
  if (error instanceof UsageError) return error;
  return new UsageError(
    `Cannot write ${name}: ${PROBLEMS[codeOf(error)] ?? (error as Error).message}.`,
  );
}
