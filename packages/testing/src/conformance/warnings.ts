import { MAXULONG } from "@ndkpi/types";
import { MODERATION } from "./cases/pages.ts";
import type { ProviderUnderTest } from "./fixture/provider.ts";
import { defineCase, type Scene } from "./harness/scene.ts";
import { Timed } from "./harness/timed.ts";
import { runCase } from "./run-case.ts";

/** Many, because a provider that moderates may still interrupt early most of the time. */
const CALLBACKS_PER_SETTING = 16;
/** A short interval is tried too, in units of the fixture's tolerance. */
const SHORT_INTERVAL_TOLERANCES = 8;

const NEVER_MODERATES =
  "The adapter sets the moderation flag and accepts settings, but it never deferred an interrupt. That is allowed, but the settings then save nothing.";

/** What the provider does that is legal, but can hardly be meant. */
export async function warningsAbout(
  provider: ProviderUnderTest,
  { seed, runs, chaos }: { readonly seed: number; readonly runs: number; readonly chaos: boolean },
): Promise<string[]> {
  // A run that is skipped or fails gives no verdict. The cases report why.
  const verdicts: boolean[] = [];
  const probe = defineCase("moderation defers an interrupt", MODERATION, async (scene) => {
    verdicts.push(await defersAnInterrupt(scene));
  });
  for (let done = 0; done < runs && !verdicts.includes(true); done++)
    await runCase(probe, provider, { seed: seed + done, chaos });
  return verdicts.length === 0 || verdicts.includes(true) ? [] : [NEVER_MODERATES];
}

async function defersAnInterrupt(scene: Scene): Promise<boolean> {
  const timed = await Timed.createWithFlag(scene);
  const slowestUnmoderatedNs = Math.max(...(await callbackTimesNs(timed)));
  const shortUs = Math.ceil((SHORT_INTERVAL_TOLERANCES * scene.waiting.toleranceNs) / 1000);
  for (const intervalUs of [MAXULONG, MAXULONG - 1, shortUs]) {
    await timed.moderate(intervalUs, Timed.DEPTH);
    const timesNs = await callbackTimesNs(timed);
    // A timer that is shorter than the tolerance shows only as a shift of most callbacks.
    const slower = timesNs.filter((timeNs) => timeNs > slowestUnmoderatedNs);
    if (timesNs.includes(Infinity) || slower.length >= timesNs.length / 2) return true;
  }
  return false;
}

/** Back to back, because a timer may run from the last interrupt. It stops at one that is overdue. */
async function callbackTimesNs(timed: Timed): Promise<number[]> {
  const timesNs: number[] = [];
  while (timesNs.length < CALLBACKS_PER_SETTING && !timesNs.includes(Infinity))
    timesNs.push(await timed.timeCallbackNs());
  return timesNs;
}
