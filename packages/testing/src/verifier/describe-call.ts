import { MAXULONG, statusName } from "@ndkpi/types";
import { type Call, isPoll } from "./rules/check.ts";

/** By NDK_CQ_NOTIFY value. */
const ARM_TYPE_NAMES = ["ERRORS", "ANY", "SOLICITED"];

/** Puts a call into words later, when `outcome` holds what it returned. */
export function describeCall(
  { name, object, args }: Call,
  outcome: { returned?: unknown },
): () => string {
  return () => {
    const { returned } = outcome;
    const result =
      typeof returned !== "number" || name.includes("Token")
        ? ""
        : ` → ${isPoll(name) ? returned : statusName(returned)}`;
    return `${object.label}: ${name}${notableArguments(name, args)}${result}`;
  };
}

function notableArguments(name: string, [, first, second]: readonly unknown[]): string {
  const ulong = (value: unknown): unknown => (value === MAXULONG ? "MAXULONG" : value);
  if (name === "NdkControlCqInterruptModeration") return `(${ulong(first)}, ${ulong(second)})`;
  if (name === "NdkArmCq") return `(${ARM_TYPE_NAMES[first as number]})`;
  return isPoll(name) ? `(up to ${second})` : "";
}
