import { CONNECTING_CASES } from "./cases/connections/connecting.ts";
import { CONNECTION_DATA_CASES } from "./cases/connections/connection-data.ts";
import { DISCONNECT_SCHEME_CASES } from "./cases/connections/disconnect-scheme.ts";
import { DISCONNECTING_CASES } from "./cases/connections/disconnecting.ts";
import { ENDPOINT_CASES } from "./cases/connections/endpoints.ts";
import { LISTING_CASES } from "./cases/management/listings.ts";
import { STATE_CASES } from "./cases/management/state.ts";
import { STATISTICS_CASES } from "./cases/management/statistics.ts";
import { FAST_REGISTRATION_CASES } from "./cases/memory/fast-registration.ts";
import { READ_SINK_CASES } from "./cases/memory/read-sinks.ts";
import { REGION_CASES } from "./cases/memory/regions.ts";
import { WINDOW_CASES } from "./cases/memory/windows.ts";
import { ADAPTER_CASES } from "./cases/objects/adapter.ts";
import { CLOSING_CASES } from "./cases/objects/closing.ts";
import { HEADER_CASES } from "./cases/objects/headers.ts";
import { LIFETIME_CASES } from "./cases/objects/lifetime.ts";
import { PENDING_CALL_CASES } from "./cases/objects/pending-calls.ts";
import { COMPLETION_CASES } from "./cases/requests/completions.ts";
import { EVERY_KIND_CASES } from "./cases/requests/every-kind.ts";
import { LIMIT_CASES } from "./cases/requests/limits.ts";
import { MODERATION_CASES } from "./cases/requests/moderation.ts";
import { POSTING_CASES } from "./cases/requests/posting.ts";
import { SHARED_RECEIVE_CASES } from "./cases/requests/shared-receives.ts";
import { TRANSFER_CASES } from "./cases/requests/transfers.ts";
import type { ConformanceCase } from "./fixture/case.ts";

/** What the contract demands of any provider, case by case. */
export const CONFORMANCE_CASES: readonly ConformanceCase[] = [
  ...ADAPTER_CASES,
  ...HEADER_CASES,
  ...LIFETIME_CASES,
  ...CLOSING_CASES,
  ...PENDING_CALL_CASES,
  ...ENDPOINT_CASES,
  ...CONNECTING_CASES,
  ...CONNECTION_DATA_CASES,
  ...DISCONNECTING_CASES,
  ...DISCONNECT_SCHEME_CASES,
  ...TRANSFER_CASES,
  ...POSTING_CASES,
  ...EVERY_KIND_CASES,
  ...LIMIT_CASES,
  ...COMPLETION_CASES,
  ...MODERATION_CASES,
  ...REGION_CASES,
  ...WINDOW_CASES,
  ...FAST_REGISTRATION_CASES,
  ...READ_SINK_CASES,
  ...SHARED_RECEIVE_CASES,
  ...STATISTICS_CASES,
  ...LISTING_CASES,
  ...STATE_CASES,
];
