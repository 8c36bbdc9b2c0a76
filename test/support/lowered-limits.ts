import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";

/**
 * Loads a copy of a package's sources in which `lower` changes limits until the test ends. `load`
 * must import them by path: a build has its limits folded in.
 */
export async function withLowerableLimits<Loaded>(limitsFile: URL, load: () => Promise<Loaded>) {
  const path = fileURLToPath(limitsFile);
  const actual = await vi.importActual<Record<string, number>>(path);
  const limits = { ...actual };
  vi.resetModules();
  vi.doMock(path, () => limits);
  const loaded = await load();
  // Test files share a process, and the others must get the real limits.
  vi.doUnmock(path);
  vi.resetModules();

  function lower(lowered: Record<string, number>): void {
    Object.assign(limits, lowered);
    onTestFinished(() => void Object.assign(limits, actual));
  }
  return { ...loaded, lower };
}
