import { statusName } from "@ndkpi/types";
import { test } from "vitest";
import { play } from "../../../testing/src/conformance/harness/scene.ts";
import { simulatedFixture } from "../../../testing/test/support/simulated-fixture.ts";

/** Runs `body` on two simulated hosts, through the harness of the conformance cases. */
export function playScene(body, ...hostOptions) {
  const fixture = simulatedFixture(...hostOptions);
  return play(fixture, (scene) => body({ ...scene, simulation: fixture.simulation }));
}

export function sceneTest(name, body, ...hostOptions) {
  test(name, () => playScene(body, ...hostOptions));
}

/** Statuses by name, without the prefix, so that a failure can be read. */
export const named = (...statuses) => statuses.map((status) => statusName(status).slice(7));

/** The statuses of all that a CQ holds once things are quiet. */
export async function statusesOf(end, queue = "requests") {
  await end.side.waiting.quiet();
  return named(...end[queue].poll().map(({ Status }) => Status));
}
