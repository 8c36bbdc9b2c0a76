import {
  type MDL,
  NDK_OP_FLAG_ALLOW_REMOTE_READ,
  NDK_OP_FLAG_ALLOW_REMOTE_WRITE,
  PAGE_SIZE,
  STATUS_SUCCESS,
} from "@ndkpi/types";
import { chainOf, isWithin, type Mapping, type Memory, type Region } from "../ledgers/memory.ts";
import { type Call, type Check, hasBits, type Tracked, type Watch } from "../rules/check.ts";
import type { RuleName } from "../rules/rules.ts";

const PAGE = BigInt(PAGE_SIZE);

/** A rule, and the end of a sentence that begins "NdkBind was called". */
type Fault = readonly [RuleName, string] | null;

export function grantsRemoteAccess(flags: unknown): boolean {
  return (
    hasBits(flags, NDK_OP_FLAG_ALLOW_REMOTE_READ) || hasBits(flags, NDK_OP_FLAG_ALLOW_REMOTE_WRITE)
  );
}

/** What may be done to a region, a window and an MDL, and when. */
export function regionCheck({ report, tracked }: Watch, memory: Memory): Check {
  const boundWindows = new WeakSet<Tracked>();
  const links = new WeakMap<Call, [MDL, MDL | null][]>();
  return {
    before(call) {
      const { name, object, args } = call;
      const takesMdls = name === "NdkRegisterMr" || name === "NdkBuildLAM";
      if (takesMdls)
        links.set(
          call,
          chainOf(args[1] as MDL, args[2] as number).map((mdl) => [mdl, mdl.Next]),
        );
      const region = memory.regionOf(object.ndk) ?? memory.regionOf(args[2]);
      const fault = region ? faultOf(call, region) : null;
      if (region && fault) report(fault[0], region.object, `${name} was called ${fault[1]}`);
      if (name === "NdkGetRemoteTokenFromMw" && !boundWindows.has(object))
        report("call-out-of-order", object, `${name} was called before NdkBind`);
      if (takesMdls && !isContiguous(args[1] as MDL, args[2] as number))
        report(
          "invalid-argument",
          object,
          `${name} was given MDLs that do not hold ${args[2]} bytes at consecutive addresses`,
        );
    },
    after({ name, args }, returned) {
      const window = name === "NdkBind" && returned === STATUS_SUCCESS && tracked(args[3]);
      if (window) boundWindows.add(window);
    },
    ended(call) {
      if (links.get(call)?.some(([mdl, next]) => mdl.Next !== next))
        report(
          "memory-released-in-use",
          call.object,
          `The MDL chain was changed while ${call.name} was pending`,
        );
    },
    freeing(mdl) {
      for (const holder of memory.holdersOf(mdl)) {
        const use = useOf(holder);
        if (use)
          report(
            "memory-released-in-use",
            "object" in holder ? holder.object : holder,
            `Its MDL was freed or unlocked while ${use}`,
          );
      }
    },
  };
}

function faultOf(call: Call, region: Region): Fault {
  const { isFast, registration, pendingSetups, hasTokens } = region;
  const notFast: Fault = [
    "wrong-kind-of-region",
    "on a region that was not created for fast registration",
  ];
  const unregistered: Fault = [
    "call-out-of-order",
    `before a registration of the region had completed`,
  ];
  switch (call.name) {
    case "NdkRegisterMr":
      if (isFast)
        return ["wrong-kind-of-region", "on a region that was created for fast registration"];
      return registration || pendingSetups > 0
        ? ["call-out-of-order", "on a region that was registered already"]
        : null;
    case "NdkDeregisterMr":
      if (isFast) return ["wrong-kind-of-region", "on a fast region, which NdkInvalidate revokes"];
      return registration ? null : ["call-out-of-order", "on a region that was not registered"];
    case "NdkInitializeFastRegisterMr":
    case "NdkInvalidate":
      return isFast ? null : notFast;
    case "NdkGetLocalTokenFromMr":
    case "NdkGetRemoteTokenFromMr":
      return hasTokens && (isFast || pendingSetups === 0)
        ? null
        : ["call-out-of-order", "before the region's registration or initialisation had completed"];
    case "NdkFastRegister":
      return isFast ? fastRegistrationFault(call, region) : notFast;
    case "NdkBind":
      if (isFast) return null;
      if (!registration) return unregistered;
      return isWithin(registration, call.args[4] as bigint, call.args[5] as number)
        ? null
        : ["invalid-argument", "for a window that is not within the region"];
    default:
      return null;
  }
}

function fastRegistrationFault(
  { args }: Call,
  { hasTokens, pageCount, remoteAccess }: Region,
): Fault {
  const [count, pages, firstOffset, length, address, flags] = args.slice(3) as [
    number,
    bigint[],
    number,
    number,
    bigint,
    number,
  ];
  if (!hasTokens) return ["call-out-of-order", "before NdkInitializeFastRegisterMr had completed"];
  if (count > pageCount)
    return ["over-limit", `with ${count} pages, on a region that was initialised for ${pageCount}`];
  if (grantsRemoteAccess(flags) && !remoteAccess)
    return [
      "wrong-kind-of-region",
      "with remote rights, on a region that was not initialised for them",
    ];
  if (pages.slice(0, count).some((page) => page % PAGE !== 0n))
    return ["invalid-argument", "with a page that is not aligned"];
  if (Number(address % PAGE) !== firstOffset)
    return [
      "invalid-argument",
      "with a base address that is not the FBO plus a multiple of PAGE_SIZE",
    ];
  return firstOffset + length > count * PAGE_SIZE
    ? ["invalid-argument", "with a length that its pages do not hold"]
    : null;
}

function isContiguous(first: MDL, length: number): boolean {
  let held = 0;
  for (const { VirtualAddress, Bytes } of chainOf(first, length)) {
    if (VirtualAddress !== first.VirtualAddress + BigInt(held)) return false;
    held += Bytes.length;
  }
  return held >= length;
}

/** Why the adapter may still use the holder's memory; null if it may not. */
function useOf(holder: Region | Mapping): string | null {
  if ("object" in holder) {
    if (holder.pendingSetups > 0) return "NdkRegisterMr was pending";
    return holder.registration && "the region was registered";
  }
  if (holder.state === "pending") return "NdkBuildLAM was pending";
  return holder.state === "built" ? "the mapping had not been released" : null;
}
