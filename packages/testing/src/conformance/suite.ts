import { CONNECTING_CASES } from "./cases/connections/connecting.ts";
import { DISCONNECTING_CASES } from "./cases/connections/disconnecting.ts";
import { ENDPOINT_CASES } from "./cases/connections/endpoints.ts";
import { FAST_REGISTRATION_CASES } from "./cases/memory/fast-registration.ts";
import { REGION_CASES } from "./cases/memory/regions.ts";
import { WINDOW_CASES } from "./cases/memory/windows.ts";
import { ADAPTER_CASES } from "./cases/objects/adapter.ts";
import { LIFETIME_CASES } from "./cases/objects/lifetime.ts";
import { COMPLETION_CASES } from "./cases/requests/completions.ts";
import { MODERATION_CASES } from "./cases/requests/moderation.ts";
import { POSTING_CASES } from "./cases/requests/posting.ts";
import { SHARED_RECEIVE_CASES } from "./cases/requests/shared-receives.ts";
import { TRANSFER_CASES } from "./cases/requests/transfers.ts";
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
