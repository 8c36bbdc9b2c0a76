import type { Check, Tracked, Watch } from "../rules/check.ts";

/** Where a call's arguments name objects besides its own. */
const OTHER_OBJECTS: Readonly<Record<string, readonly number[]>> = {
  NdkAccept: [1],
  NdkAcceptEx: [1],
  NdkBind: [2, 3],
  NdkConnect: [1],
  NdkConnectWithSharedEndpoint: [1, 2],
  NdkCreateQp: [1, 2],
  NdkCreateQpWithSrq: [1, 2, 3],
  NdkFastRegister: [2],
  NdkInvalidate: [2],
};

export function closingCheck(watch: Watch): Check {
  const unclosed = new Set<Tracked>();
  return {
    opened: (object) => void unclosed.add(object),
    before({ name, object, args }) {
      if (name === "closeAdapter" && watch.isInCallback)
        watch.report(
          "adapter-closed-in-callback",
          object,
          "Its close, which blocks until every callback has returned, was called from a callback",
        );
      const objects = [
        object,
        ...(OTHER_OBJECTS[name] ?? []).map((position) => watch.tracked(args[position])),
      ];
      for (const used of objects) {
        if (used && used.state !== "open")
          watch.report(
            "use-after-close",
            used,
            `The object was passed to ${name} after its close was called`,
          );
      }
    },
    ended({ object }) {
      if (object.state === "closed") unclosed.delete(object);
    },
    finish(hung) {
      // A consumer that hangs has had no chance to close anything.
      for (const object of hung ? [] : unclosed)
        if (object.state === "open")
          watch.report("object-never-closed", object, "The object was still open at the end", {
            site: object.site,
          });
    },
  };
}
