// The command is one bundle, with a copy of the packages that it always needs. These stay outside it:
// few commands need them, and a user's module must meet the same classes as they do.

export const loadDriver = (): Promise<typeof import("@ndkpi/driver")> => import("@ndkpi/driver");
export const loadTesting = (): Promise<typeof import("@ndkpi/testing")> => import("@ndkpi/testing");
export const loadTracing = (): Promise<typeof import("@ndkpi/otel/internal")> =>
  import("@ndkpi/otel/internal");
export const loadUsersModule = (url: string): Promise<{ default?: unknown }> => import(url);
