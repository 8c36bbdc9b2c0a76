import {
  NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED,
  NDK_OP_FLAG_INLINE,
  type NDK_SGE,
} from "@ndkpi/types";
import { addressOf, isWithin, type Memory } from "../ledgers/memory.ts";
import {
  type Call,
  type Check,
  hasBits,
  initiatorFlags,
  sglOf,
  type Watch,
} from "../rules/check.ts";

/** The SGEs whose tokens and addresses the adapter goes by. */
export function checkedSges(call: Call): NDK_SGE[] {
  const isInline = call.name !== "NdkRead" && hasBits(initiatorFlags(call), NDK_OP_FLAG_INLINE);
  return isInline ? [] : (sglOf(call) ?? []).filter(({ Length }) => Length > 0);
}

/** The memory that a request names. */
export function buffersCheck(watch: Watch, memory: Memory): Check {
  const { report } = watch;

  function checkSge({ name, object }: Call, sge: NDK_SGE): void {
    const needsSink =
      name === "NdkRead" && !watch.has(NDK_ADAPTER_FLAG_RDMA_READ_SINK_NOT_REQUIRED);
    const region = memory.regionFor(sge);
    const invalid = (what: string): void =>
      report("invalid-argument", object, `${name} was given an SGE ${what}`);
    const lacksSink = (what: string): void =>
      report(
        "read-sink-missing",
        object,
        `NdkRead was to fill ${what}, on an adapter that needs the sink right`,
      );

    if (memory.isPrivileged(sge)) {
      if (needsSink) lacksSink("a mapping");
    } else if (!region) invalid("with a token that is no region's local token");
    else if (region.object.state !== "open")
      report(
        "use-after-close",
        region.object,
        `Its token was passed to ${name} after its close was called`,
      );
    else if (!region.registration) invalid(`in ${region.object.label}, which is not registered`);
    else if (!isWithin(region.registration, addressOf(sge), sge.Length))
      invalid(`that is not within ${region.object.label}`);
    else if (needsSink && !region.registration.isReadSink) lacksSink(region.object.label);
  }

  return {
    before(call) {
      const sgl = checkedSges(call);
      for (const sge of sgl) checkSge(call, sge);
      for (const page of memory.pagesOf(call, sgl)) {
        const [mapping] = memory.mappingsAt(page);
        if (!mapping)
          report(
            "invalid-argument",
            call.object,
            `${call.name} was given a logical address that is in no mapping`,
          );
        else if (mapping.state === "released")
          report(
            "use-after-close",
            mapping,
            `Its pages were passed to ${call.name} after NdkReleaseLAM`,
          );
      }
    },
  };
}
