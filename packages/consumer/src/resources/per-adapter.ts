import type { NDK_ADAPTER_INFO } from "@ndkpi/types";

/** Builds a schema once for each adapter's limits, since building it costs far more than using it. */
export function perAdapter<T extends object>(
  build: (info: NDK_ADAPTER_INFO) => T,
): (info: NDK_ADAPTER_INFO) => T {
  const built = new WeakMap<NDK_ADAPTER_INFO, T>();
  return (info) => {
    const schema = built.get(info) ?? build(info);
    built.set(info, schema);
    return schema;
  };
}
