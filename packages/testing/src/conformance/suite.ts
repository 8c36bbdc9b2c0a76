import { ADAPTER_CASES } from "./cases/adapter.ts";
import { COMPLETION_CASES } from "./cases/completions.ts";
import { CONNECTING_CASES } from "./cases/connecting.ts";
import { DISCONNECTING_CASES } from "./cases/disconnecting.ts";
import { ENDPOINT_CASES } from "./cases/endpoints.ts";
import { FAST_REGISTRATION_CASES } from "./cases/fast-registration.ts";
import { LIFETIME_CASES } from "./cases/lifetime.ts";
import { MODERATION_CASES } from "./cases/moderation.ts";
import { POSTING_CASES } from "./cases/posting.ts";
import { REGION_CASES } from "./cases/regions.ts";
import { SHARED_RECEIVE_CASES } from "./cases/shared-receives.ts";
import { TRANSFER_CASES } from "./cases/transfers.ts";
import { WINDOW_CASES } from "./cases/windows.ts";
import type { ConformanceCase } from "./fixture/case.ts";

/** What the contract demands of any provider, case by case. */
export const CONFORMANCE_CASES: readonly ConformanceCase[] = [
  ...ADAPTER_CASES,
  ...LIFETIME_CASES,
  ...ENDPOINT_CASES,
  ...CONNECTING_CASES,
  ...DISCONNECTING_CASES,
  ...TRANSFER_CASES,
  ...POSTING_CASES,
  ...COMPLETION_CASES,
  ...MODERATION_CASES,
  ...REGION_CASES,
  ...WINDOW_CASES,
  ...FAST_REGISTRATION_CASES,
  ...SHARED_RECEIVE_CASES,
];
