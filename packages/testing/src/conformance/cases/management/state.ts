import assert from "node:assert/strict";
import * as ndk from "@ndkpi/types";
import type { ConformanceCase } from "../../fixture/case.ts";
import { defineCase, needs } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";
import { assertSuccess } from "../../harness/statuses.ts";
import { ENABLING } from "../pages.ts";

const RULE = `OID_NDK_SET_STATE; ${ENABLING}`;

export const STATE_CASES: readonly ConformanceCase[] = [
  defineCase(
    "disabling NDK raises its event, but not inside the request",
    RULE,
    async ({ a, waiting }) => {
      needs(a.host.onNdkDisable !== undefined, "The host has no onNdkDisable.");
      let eventCount = 0;
      const stopListening = a.host.onNdkDisable?.(() => eventCount++);
      try {
        await whileDisabled(a, async () => {
          assert.ok(eventCount === 0, "The event was raised inside the request.");
          await waiting.until("NetEventNDKDisable", () => eventCount > 0);
        });
      } finally {
        stopListening?.();
      }
    },
  ),

  defineCase(
    "an adapter cannot be opened while NDK is disabled",
    `${RULE}; OPEN_NDK_ADAPTER_HANDLER`,
    async ({ a }) => {
      await whileDisabled(a, async () => {
        // Disabling is not over before every open adapter has been closed.
        await a.closeAll();
        await untilOpeningGives(a, ndk.NDIS_STATUS_ADAPTER_NOT_READY);
      });
    },
  ),
];

/** Runs `body` straight after the request. Then closes the adapter, and enables NDK again. */
async function whileDisabled(side: Side, body: () => Promise<void>): Promise<void> {
  const { host } = side;
  needs(host.setOid !== undefined, "The host has no setOid.");
  let enabling: ndk.NTSTATUS | undefined;
  try {
    assertSuccess(host.setOid?.(ndk.OID_NDK_SET_STATE, false));
    await body();
    await side.closeAll();
  } finally {
    // Also after a failure: later cases may get the same host.
    enabling = host.setOid?.(ndk.OID_NDK_SET_STATE, true);
  }
  assertSuccess(enabling);
  await untilOpeningGives(side, ndk.STATUS_SUCCESS);
}

/** The state changes in a work item, some time after the request. */
async function untilOpeningGives(
  { host, waiting, calls }: Side,
  wanted: ndk.NTSTATUS,
): Promise<void> {
  const closes: Promise<void>[] = [];
  await waiting.until(`openAdapter to give ${ndk.statusName(wanted)}`, () => {
    const adapter: ndk.Out<ndk.NDK_ADAPTER> = {};
    const status = host.openAdapter(adapter);
    if (status === ndk.STATUS_SUCCESS && adapter.value)
      closes.push(calls.attend(host.closeAdapter(adapter.value)));
    return status === wanted;
  });
  await Promise.all(closes);
}
