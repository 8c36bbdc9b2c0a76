import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "@ndkpi/types";
import type { Check, Watch } from "../rules/check.ts";

const PASSIVE_ONLY = ["NdkQueryAdapterInfo", "closeAdapter"];

export function irqlCheck({ host, report }: Watch): Check {
  return {
    before({ name, object }) {
      const [limit, level] = PASSIVE_ONLY.includes(name)
        ? [PASSIVE_LEVEL, "PASSIVE_LEVEL"]
        : [DISPATCH_LEVEL, "DISPATCH_LEVEL"];
      if (host.currentIrql > limit)
        report(
          "irql-too-high",
          object,
          `${name} was called at IRQL ${host.currentIrql}, above ${level}`,
        );
    },
  };
}
