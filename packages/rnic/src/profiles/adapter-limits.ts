import { MAXULONG } from "@ndkpi/types";
import * as z from "zod";

/** The limits and flags of NDK_ADAPTER_INFO that moderation does not depend on. Sizes are in bytes. */
export interface AdapterLimits {
  readonly vendorId: number;
  readonly deviceId: number;
  readonly rdmaTechnology: "iwarp" | "infiniband" | "roce" | "rocev2";
  readonly maxRegistrationSize: number;
  readonly maxWindowSize: number;
  readonly frmrPageCount: number;
  readonly maxInitiatorRequestSge: number;
  readonly maxReceiveRequestSge: number;
  readonly maxReadRequestSge: number;
  readonly maxTransferLength: number;
  readonly maxInlineDataSize: number;
  readonly maxInboundReadLimit: number;
  readonly maxOutboundReadLimit: number;
  readonly maxReceiveQueueDepth: number;
  readonly maxInitiatorQueueDepth: number;
  /** 0 means that the adapter has no shared receive queues. */
  readonly maxSrqDepth: number;
  readonly largeRequestThreshold: number;
  readonly maxCallerData: number;
  readonly maxCalleeData: number;
  readonly supportsInOrderDma: boolean;
  readonly supportsMultiEngine: boolean;
  readonly supportsReadLocalInvalidate: boolean;
  readonly supportsCqResize: boolean;
  readonly supportsLoopback: boolean;
}

const GIB = 2 ** 30;
const LEAST_FRMR_PAGES = 16;
/** Chaos pads private data up to its limit, so that must fit in memory. */
const MOST_PRIVATE_DATA = 65_535;

/** What a profile has where it states nothing. All are assumptions. */
export const USUAL_LIMITS: AdapterLimits = {
  vendorId: 0,
  deviceId: 0,
  rdmaTechnology: "rocev2",
  maxRegistrationSize: 2 * GIB,
  maxWindowSize: 2 * GIB,
  frmrPageCount: 256,
  maxInitiatorRequestSge: 16,
  maxReceiveRequestSge: 16,
  maxReadRequestSge: 16,
  maxTransferLength: GIB,
  maxInlineDataSize: 256,
  maxInboundReadLimit: 16,
  maxOutboundReadLimit: 16,
  maxReceiveQueueDepth: 32_768,
  maxInitiatorQueueDepth: 32_768,
  maxSrqDepth: 32_768,
  largeRequestThreshold: 8192,
  maxCallerData: 56,
  maxCalleeData: 148,
  supportsInOrderDma: true,
  supportsMultiEngine: false,
  supportsReadLocalInvalidate: true,
  supportsCqResize: true,
  supportsLoopback: true,
};

/**
 * The least capable adapter. Microsoft's pages set a floor only for the pages of a fast
 * registration, so the sizes and depths are assumptions.
 */
export const LEAST_LIMITS = {
  maxRegistrationSize: 2 ** 24,
  maxWindowSize: 2 ** 20,
  frmrPageCount: LEAST_FRMR_PAGES,
  maxInitiatorRequestSge: 1,
  maxReceiveRequestSge: 1,
  maxReadRequestSge: 1,
  maxTransferLength: 65_536,
  maxInlineDataSize: 0,
  maxInboundReadLimit: 1,
  maxOutboundReadLimit: 1,
  maxReceiveQueueDepth: 64,
  maxInitiatorQueueDepth: 64,
  maxSrqDepth: 0,
  maxCqDepth: 4096,
  maxCallerData: 32,
  maxCalleeData: 32,
  supportsModeration: false,
  supportsInOrderDma: false,
  supportsReadLocalInvalidate: false,
  supportsCqResize: false,
  supportsLoopback: false,
  requiresReadSink: true,
};

const ulong = (least: number): z.ZodNumber => z.int().min(least).max(MAXULONG);

export function limitsShape(): {
  [Key in keyof AdapterLimits]: z.ZodOptional<z.ZodType<AdapterLimits[Key]>>;
} {
  return z
    .object({
      vendorId: ulong(0),
      deviceId: ulong(0),
      rdmaTechnology: z.enum(["iwarp", "infiniband", "roce", "rocev2"]),
      maxRegistrationSize: z.int().min(1),
      maxWindowSize: z.int().min(0),
      frmrPageCount: ulong(LEAST_FRMR_PAGES),
      maxInitiatorRequestSge: ulong(1),
      maxReceiveRequestSge: ulong(1),
      maxReadRequestSge: ulong(1),
      maxTransferLength: ulong(1),
      maxInlineDataSize: ulong(0),
      maxInboundReadLimit: ulong(0),
      maxOutboundReadLimit: ulong(0),
      maxReceiveQueueDepth: ulong(1),
      maxInitiatorQueueDepth: ulong(1),
      maxSrqDepth: ulong(0),
      largeRequestThreshold: ulong(0),
      maxCallerData: z.int().min(0).max(MOST_PRIVATE_DATA),
      maxCalleeData: z.int().min(0).max(MOST_PRIVATE_DATA),
      supportsInOrderDma: z.boolean(),
      supportsMultiEngine: z.boolean(),
      supportsReadLocalInvalidate: z.boolean(),
      supportsCqResize: z.boolean(),
      supportsLoopback: z.boolean(),
    })
    .partial().shape;
}

/** A profile with every limit filled in. */
export function withLimits<Profile extends Partial<AdapterLimits>>(
  profile: Profile,
): Profile & AdapterLimits {
  const stated = Object.entries(profile).filter(([, value]) => value !== undefined);
  return { ...USUAL_LIMITS, ...Object.fromEntries(stated) } as Profile & AdapterLimits;
}
