import { vi } from "vitest";

// Test files share a process, but each gets its own copy of the sources and helpers that it imports.
vi.resetModules();
