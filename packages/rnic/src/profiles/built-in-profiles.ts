import { LEAST_LIMITS } from "./adapter-limits.ts";
import { OptionError } from "./options.ts";
import {
  type AdapterProfile,
  type AdapterProfileInput,
  parseProfile,
  withDefaults,
} from "./profile.ts";

// Nothing public gives these for any Windows provider.
const ASSUMED = {
  applyDelayNs: 10_000,
  maxCqDepth: 4_194_303,
  linkGbps: 100,
  linkLatencyNs: 1000,
  requestNs: 100,
};

function from(source: string, ...fields: (keyof AdapterProfile)[]): Record<string, string> {
  return Object.fromEntries(fields.map((field) => [field, source]));
}

const INPUTS: AdapterProfileInput[] = [
  { name: "ideal", description: "No limits and no delays; for theory" },
  {
    ...ASSUMED,
    name: "mlx5",
    description: "NVIDIA ConnectX-4 and later",
    maxIntervalUs: 4095,
    maxCount: 65_535,
    maxCqDepth: 4_194_303,
    timerStart: "last-interrupt",
    sources: {
      ...from(
        "Linux include/linux/mlx5/cq.h",
        "maxIntervalUs",
        "intervalStepUs",
        "maxCount",
        "maxCqDepth",
      ),
      timerStart: "inferred from Mellanox/libdpcp src/api/dpcp.h",
    },
  },
  {
    ...ASSUMED,
    name: "mlx4",
    description: "NVIDIA ConnectX-3",
    maxIntervalUs: 65_535,
    maxCount: 65_535,
    maxCqDepth: 4_194_303,
    sources: from(
      "Linux include/linux/mlx4/cq.h",
      "maxIntervalUs",
      "intervalStepUs",
      "maxCount",
      "maxCqDepth",
    ),
  },
  {
    ...ASSUMED,
    name: "hns-hip08",
    description: "HiSilicon Hip08",
    maxIntervalUs: 65,
    maxCount: 65_535,
    sources: from(
      "Linux drivers/infiniband/hw/hns/hns_roce_hw_v2.c",
      "maxIntervalUs",
      "intervalStepUs",
      "maxCount",
    ),
  },
  {
    ...ASSUMED,
    name: "coarse",
    description: "A 2 µs timer, like that of Intel's E810",
    maxIntervalUs: 8160,
    intervalStepUs: 2,
    maxCount: 65_535,
    applyPolicy: "finish",
    requiresReadSink: true,
    sources: from("Linux ice_txrx.h", "maxIntervalUs", "intervalStepUs"),
  },
  {
    ...ASSUMED,
    name: "unmoderated",
    description: "Lacks the moderation flag, like Linux's rxe and siw",
    supportsModeration: false,
  },
  {
    ...ASSUMED,
    name: "iwarp",
    description: "An iWARP adapter that moderates, with the limits of Linux's siw",
    rdmaTechnology: "iwarp",
    maxCqDepth: 3_276_800,
    maxInitiatorRequestSge: 6,
    maxReceiveRequestSge: 6,
    maxReadRequestSge: 1,
    maxInlineDataSize: 64,
    maxInboundReadLimit: 128,
    maxOutboundReadLimit: 128,
    maxSrqDepth: 327_680,
    maxCallerData: 508,
    maxCalleeData: 508,
    supportsInOrderDma: false,
    requiresReadSink: true,
    sources: {
      ...from(
        "Linux drivers/infiniband/sw/siw/siw.h",
        "maxCqDepth",
        "maxReadRequestSge",
        "maxInboundReadLimit",
        "maxOutboundReadLimit",
        "maxReceiveQueueDepth",
        "maxInitiatorQueueDepth",
        "maxSrqDepth",
      ),
      ...from(
        "Linux include/uapi/rdma/siw-abi.h",
        "maxInitiatorRequestSge",
        "maxReceiveRequestSge",
      ),
    },
  },
  {
    ...ASSUMED,
    ...LEAST_LIMITS,
    name: "minimal",
    description: "The least capable: no moderation, no CQ resize, no SRQ, one SGE",
  },
];

/** The adapters that can be chosen by name. */
export const BUILT_IN_PROFILES: readonly AdapterProfile[] = INPUTS.map(withDefaults);

/** The built-in profile of this name, or the given profile with its defaults filled in. */
export function resolveProfile(adapter: string | AdapterProfileInput): AdapterProfile {
  if (typeof adapter !== "string")
    return BUILT_IN_PROFILES.find((profile) => profile === adapter) ?? parseProfile(adapter);
  const profile = BUILT_IN_PROFILES.find(({ name }) => name === adapter);
  if (profile) return profile;
  const names = BUILT_IN_PROFILES.map(({ name }) => name).join(", ");
  throw new OptionError(`No adapter is named ${JSON.stringify(adapter)}. Choose from ${names}.`);
}
