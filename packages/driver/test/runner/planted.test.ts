import { describe, expect, test } from "vitest";
import { PLANTED } from "../support/planted.ts";
import { lineOf, run, tools } from "../support/rig.ts";

describe.skipIf(!tools)("within 60 seeds, the one finding is", () => {
  test.for(PLANTED.map((planted) => [planted.rule, planted.name, planted]))(
    "%s, for %s",
    async ([
      rule,
      ,
      { source, says = "", needs, depth = 0, isUnplaced, faults, adapter, runs = 60 },
    ]) => {
      const { failures } = await run(source, { runs, faults, adapter });
      expect(failures.map((failure) => `${failure.rule}: ${failure.message}`)).toEqual([
        expect.stringMatching(`^${rule}: `),
      ]);

      const [{ stack, message, neededFreedoms, faults: injected }] = failures;
      const places = says.replace(
        /\{(\w+)\}/g,
        (_, mark) => `.*test.c:${lineOf(source, mark)} in `,
      );
      expect(message).toMatch(new RegExp(places, "s"));
      if (isUnplaced) expect(stack).toMatchObject([{ function: "DriverEntry" }]);
      else
        expect(stack[depth]).toMatchObject({
          file: expect.stringMatching(/test\.c$/),
          line: lineOf(source, "HERE"),
        });
      if (needs) expect(neededFreedoms).toEqual(needs);
      expect(injected.length > 0).toBe(Boolean(faults) && !isUnplaced);
    },
  );
});
