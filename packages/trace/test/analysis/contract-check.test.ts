import { describe, expect, test } from "vitest";
import { analyzed, HEADER, refused } from "../support/analyzing.ts";

/** Events as "µs event arguments", such as "0 moderated 50 4; 0 armed; 10 placed". */
function csv(script) {
  const rows = script.split(";").map((step) => {
    const [us, event, a = "", b = "", appliedUs] = step.trim().split(" ");
    const cells = {
      moderated: `${b},${a},,${appliedUs ? appliedUs * 1000 : ""}`,
      polled: a,
      created: `,,,,${a}`,
    };
    return `${us * 1000},${event},${cells[event] ?? `,,${a}`}`;
  });
  return `${HEADER}\n${rows.join("\n")}\n`;
}

const check = async (script, options) => (await analyzed(csv(script), options)).sources[0].contract;
const breaches = async (script, options) =>
  (await check(script, options)).breaches.map(({ rule, atNs }) => `${rule} ${atNs / 1000}`);
const verdicts = async (script, options) =>
  Object.fromEntries((await check(script, options)).rules.map((r) => [r.rule, r.verdict]));

const START = "0 moderated 50 3; 0 armed; 10 placed";

describe("breaches, each at the time when the interrupt was due", () => {
  test.each([
    ["late by 1 µs", `${START}; 61 interrupt; 61 polled 1`, "interval-exceeded 60"],
    ["over the count", `${START}; 11 placed; 12 placed; 13 interrupt`, "count-exceeded 12"],
    [
      "without an arm",
      `${START}; 60 interrupt; 61 polled 1; 70 placed; 80 interrupt`,
      "interrupt-without-arm 80",
    ],
    ["never raised", `${START}; 99 polled 1`, "interval-exceeded 60"],
    ["late on a new CQ", "0 created 8; 0 armed; 5 placed; 6 interrupt", "interval-exceeded 5"],
    [
      "a lost wake-up",
      `${START}; 60 interrupt; 61 polled 1; 62 placed; 63 armed; 200 polled 1`,
      "arm-not-satisfied 113",
    ],
    [
      "a narrower second arm",
      "0 moderated 50 3; 0 armed; 1 armed errors; 10 placed; 70 interrupt",
      "interval-exceeded 60",
    ],
    [
      "looser settings that came too late",
      `${START}; 70 moderated 500 3; 80 interrupt`,
      "interval-exceeded 60",
    ],
  ])("%s", async (_, script, breach) => expect(await breaches(script)).toEqual([breach]));
});

describe("what the contract allows", () => {
  test.each([
    ["exactly on time", `${START}; 60 interrupt; 60 polled 1`],
    ["early", `${START}; 11 interrupt; 12 polled 1`],
    [
      "entries that were polled do not count",
      `${START}; 11 placed; 12 polled 2; 13 placed; 60 interrupt`,
    ],
    [
      "more than the count in one instant",
      `${START}; 11 placed; 11 placed; 11 placed; 11 interrupt`,
    ],
    ["stranding", "0 moderated max 3; 0 armed; 1 placed; 2 placed; 9999 polled 2"],
    ["a dead CQ", `${START}; 20 ended; 999 polled 0`],
    [
      "an unsolicited entry",
      "0 moderated 50 2; 0 armed solicited; 1 placed; 2 placed; 999 polled 2",
    ],
    [
      "old entries that satisfy nothing",
      `${START}; 60 interrupt; 61 placed; 62 armed; 999 polled 2`,
    ],
    ["old entries that satisfy the arm", `${START}; 60 interrupt; 62 armed; 62 interrupt`],
    [
      "a moderated answer to an arm",
      `${START}; 60 interrupt; 61 polled 1; 62 placed; 63 armed; 113 interrupt`,
    ],
    ["looser settings at once", `${START}; 20 moderated 500 3; 510 interrupt`],
    ["a start in mid-stream", "0 interrupt; 1 polled 5; 2 armed; 3 placed; 900 interrupt"],
    ["a refused call", "0 moderated 50 3; 0 moderated max max; 0 armed; 1 placed; 51 interrupt"],
  ])("%s", async (_, script) => expect(await breaches(script)).toEqual([]));

  test("the tolerance covers delivery, to the nanosecond", async () => {
    const script = `${START}; 62 interrupt; 63 polled 1`;
    expect((await check(script, { toleranceNs: 2000 })).verdict).toBe("passed");
    expect((await check(script, { toleranceNs: 1999 })).verdict).toBe("breached");
  });
});

describe("stricter settings", () => {
  const script = (call) =>
    `${START}; 60 interrupt; 60 polled 1; 60 armed; 100 moderated ${call}; 200 placed; 250 interrupt`;

  test("cannot be judged without a bound", async () => {
    const { verdict, rules } = await check(script("10 3"));
    expect(verdict).toBe("cannot tell");
    expect(rules.at(-1).reason).toContain("--settle-ns");
  });

  test("are not applied once the settling time is over", async () => {
    expect(await breaches(script("10 3"), { settleNs: 50_000 })).toEqual([
      "settings-not-applied 210",
    ]);
    expect((await check(script("10 3"), { settleNs: 200_000 })).verdict).toBe("passed");
  });

  test("bind from when the file says that they applied", async () => {
    expect(await breaches(script("10 3 20"))).toEqual(["interval-exceeded 210"]);
    expect(await breaches(script("10 3 200"))).toEqual([]);
  });
});

describe("what the file lacks is never a pass", () => {
  const unset = "0 armed; 10 placed; 60 interrupt; 61 polled 1";

  test("settings, which the options can give", async () => {
    expect(await verdicts(unset)).toMatchObject({
      "interval-exceeded": "cannot tell",
      "interrupt-without-arm": "passed",
    });
    expect((await check(unset, { moderation: { intervalUs: 50 } })).verdict).toBe("passed");
    expect(
      await breaches(`0 moderated 90 9; ${unset}`, { moderation: { intervalUs: 49 } }),
    ).toEqual(["interval-exceeded 59"]);
  });

  test.each([
    ["arms", "0 moderated 50 3; 10 placed; 90 interrupt; 91 polled 1; 99 interrupt"],
    ["lost events", `${START}; 20 lost; 90 interrupt; 91 polled 1; 99 interrupt`],
  ])("%s", async (_, script) => {
    expect(new Set(Object.values(await verdicts(script)))).toEqual(new Set(["cannot tell"]));
    expect(await breaches(script)).toEqual([]);
  });

  test("polls", async () => {
    const script = `${START}; 11 placed; 60 interrupt; 61 armed; 70 placed; 120 interrupt`;
    expect(await verdicts(script)).toMatchObject({
      "interval-exceeded": "passed",
      "count-exceeded": "cannot tell",
    });
  });
});

test("an invalid mix of options is refused", async () => {
  const options = { moderation: { count: 100 }, cqDepth: 64 };
  expect(await refused(csv(START), options)).toContain("STATUS_INVALID_PARAMETER_MIX");
  expect(await refused(csv(START), { settleNs: -1 })).toContain("--settle-ns");
});
