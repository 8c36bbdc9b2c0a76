import type { ModerationSettings } from "@ndkpi/types";
import { OFF } from "../goals/point.ts";
import { Condition, type Variant } from "./condition.ts";
import { withHost } from "./subject.ts";
import type { Trials } from "./trials.ts";

type Adaptive = Variant & { readonly policy: "dim" };

/** No moderation, and a thread that polls before it arms. */
export interface Polling extends Variant {
  readonly spinUs: number;
}

/** The same CQs, each on a CPU of its own. */
export interface Spread {
  readonly cpus: number;
  readonly unmoderated: Variant;
  /** Under the pick. Null if that is off, or there is none. */
  readonly moderated: Variant | null;
}

/** What Linux advises for its own busy polling. */
const DEFAULT_SPIN_US = 50;

/** Null if the adapter cannot moderate. */
export async function adaptive({
  subject,
  aim,
  workers,
  baseline,
}: Trials): Promise<Adaptive | null> {
  if (!subject.machine.adapter.supportsModeration) return null;
  return {
    policy: "dim",
    ...(await new Condition(subject, aim, workers, baseline).variant("dim")),
  };
}

export async function polling({ subject, aim, workers, baseline }: Trials): Promise<Polling> {
  const spinUs = subject.machine.spinUs || DEFAULT_SPIN_US;
  const condition = new Condition(withHost(subject, { spinUs }), aim, workers, baseline);
  return { spinUs, ...(await condition.variant(OFF)) };
}

/** Null if no CQs share a CPU. */
export async function spread(
  { subject, aim, workers, baseline }: Trials,
  settings: ModerationSettings | null,
): Promise<Spread | null> {
  const { queues, cpus } = subject.machine;
  if (queues <= cpus) return null;
  const condition = new Condition(withHost(subject, { cpus: queues }), aim, workers, baseline);
  const [unmoderated, moderated] = await Promise.all([
    condition.variant(OFF),
    settings && condition.variant(settings),
  ]);
  return { cpus: queues, unmoderated, moderated };
}
