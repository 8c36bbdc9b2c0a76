import { BUILT_IN_PROFILES, parseProfile } from "@ndkpi/rnic";
import { resolveProfile } from "@ndkpi/rnic/internal";
import { expect, test } from "vitest";

test.for([
  [
    "ideal",
    {
      maxIntervalUs: null,
      intervalStepUs: 1,
      maxCount: null,
      maxCqDepth: 2 ** 24,
      applyDelayNs: 0,
    },
  ],
  [
    "mlx5",
    { maxIntervalUs: 4095, maxCount: 65_535, maxCqDepth: 4_194_303, timerStart: "last-interrupt" },
  ],
  ["mlx4", { maxIntervalUs: 65_535, maxCount: 65_535, timerStart: "first-completion" }],
  ["hns-hip08", { maxIntervalUs: 65, maxCount: 65_535 }],
  ["coarse", { maxIntervalUs: 8160, intervalStepUs: 2 }],
  ["unmoderated", { supportsModeration: false }],
])("%s has its driver's limits", ([name, limits]) => {
  expect(resolveProfile(name)).toMatchObject(limits);
});

test("a built-in profile, saved as JSON, is a valid profile file", () => {
  for (const profile of BUILT_IN_PROFILES)
    expect(parseProfile(JSON.parse(JSON.stringify(profile)))).toEqual(profile);
});

test.for([
  [{ name: "x", maxIntervalMs: 5 }, /maxIntervalMs/],
  [{ name: "x", intervalStepUs: 0 }, /intervalStepUs/],
  [{ name: "x", canSwitchOffCount: false }, /maxCount.*needs a maximum/],
  [{ name: "x", formatVersion: 2, newField: 1 }, /version 2 is newer/],
  [[], /expected object/],
])("the profile %j is refused, with the cause", ([profile, cause]) => {
  expect(() => parseProfile(profile)).toThrow(cause);
});

test("keys and words may be in any case, and numbers in quotes", () => {
  const typed = {
    Name: "Mine",
    " MAXCOUNT": " 64 ",
    linkgbps: "2.5e1",
    TimerStart: "Last-Interrupt ",
    canSwitchOffCount: "False",
  };
  expect(parseProfile(typed)).toMatchObject({
    name: "Mine",
    maxCount: 64,
    linkGbps: 25,
    timerStart: "last-interrupt",
    canSwitchOffCount: false,
  });
});

test.for([
  [{ maxCount: 4, MaxCount: 8 }, /MaxCount/],
  [{ MAXCOUNT: 4, MaxCount: 8 }, /MaxCount/],
  [{ linkGbps: "1.000" }, /linkGbps.*expected number/],
  [{ maxCount: "1,000" }, /maxCount.*expected number/],
  [{ FormatVersion: "2" }, /version 2 is newer/],
])("%j is not guessed at", ([fields, cause]) => {
  expect(() => parseProfile({ name: "mine", ...fields })).toThrow(cause);
});

test.for(BUILT_IN_PROFILES)(
  "$name, which is not checked at start-up, is a valid profile",
  (profile) => {
    expect(parseProfile(profile)).toEqual(profile);
  },
);
