import { NdkError } from "@ndkpi/consumer";
import { BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { runSeeds } from "@ndkpi/testing";
import { statusName } from "@ndkpi/types";
import { describe, expect, test } from "vitest";

/** `npm run seeds` sets the mode. */
export const RUNS = import.meta.env.MODE === "seeds" ? 10_000 : 100;
/** `ADAPTER=minimal npm run seeds` gives all the seeds to one profile. */
export const ADAPTERS = process.env.ADAPTER
  ? [process.env.ADAPTER]
  : BUILT_IN_PROFILES.map(({ name }) => name);

const BROKEN = ["CANCELLED", "CONNECTION_ABORTED", "CONNECTION_INVALID", "IO_TIMEOUT"];
const UNREACHABLE = ["HOST_UNREACHABLE", "NETWORK_UNREACHABLE"];
/** What each kind of fault may look like to a consumer, by docs/reference/faults.md. */
const SYMPTOMS = {
  resources: ["INSUFFICIENT_RESOURCES"],
  "cq-error": ["INTERNAL_ERROR", ...BROKEN],
  "srq-error": ["INTERNAL_ERROR", ...BROKEN],
  "link-stall": BROKEN,
  "link-down": [...BROKEN, ...UNREACHABLE],
  vanish: [...BROKEN, ...UNREACHABLE],
  "backlog-full": ["CONNECTION_REFUSED"],
  "ndk-disabled": ["ADAPTER_NOT_READY", "CONNECTION_REFUSED", ...BROKEN],
};

/** Scenarios choose by the seed's parity too, so each profile gets two seeds in a row. */
export const adapterFor = (seed) => ADAPTERS[(seed >> 1) % ADAPTERS.length];

function isExplained(error, faults) {
  return (
    error instanceof NdkError &&
    faults.some(({ kind }) => SYMPTOMS[kind].includes(statusName(error.status).split("STATUS_")[1]))
  );
}

/** `scenario` checks its own results. It is given the seed, and a source of hosts under the verifier. */
export function testUnderSeeds(name, scenario) {
  const play = ({ seed, addHost }) =>
    scenario({ seed, addHost: () => addHost({ adapter: adapterFor(seed) }) });

  describe(`${name}, for ${RUNS} seeds`, { timeout: RUNS * 1000 }, () => {
    test("finishes under chaos", async () => {
      expect(await runSeeds(play, { runs: RUNS })).toEqual({ warnings: [] });
    });

    test("finishes under chaos, whatever the limits", async () => {
      expect(await runSeeds(play, { runs: RUNS, varyLimits: true })).toEqual({ warnings: [] });
    });

    test("under chaos and faults, finishes or fails as a fault explains", async () => {
      let failures = 0;
      // Caught inside the run, so that the verifier still demands that everything was closed.
      const endure = (context) =>
        play(context).catch((error) => {
          if (!isExplained(error, context.simulation.faultsInjected)) throw error;
          failures++;
        });
      expect(await runSeeds(endure, { runs: RUNS, faults: true })).toEqual({ warnings: [] });
      // Faults that always or never struck would leave one half of the claim untried.
      expect(failures).toBeGreaterThan(RUNS / 10);
      expect(failures).toBeLessThan(RUNS - RUNS / 10);
    });
  });
}
