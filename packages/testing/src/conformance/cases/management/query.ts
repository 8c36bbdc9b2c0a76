import type * as ndk from "@ndkpi/types";
import { needs } from "../../harness/scene.ts";
import type { Side } from "../../harness/side.ts";

/** Skips the case on a host that takes no queries. */
export function query<Oid extends keyof ndk.OidAnswers>(
  { host }: Side,
  oid: Oid,
): ndk.OidAnswers[Oid] {
  needs(host.queryOid !== undefined, "The host has no queryOid.");
  return host.queryOid?.(oid) as ndk.OidAnswers[Oid];
}
