import { type AdapterProfile, BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { duration, whole } from "../../notation/numbers.ts";
import { table } from "../../output/table.ts";

interface Column {
  readonly heading: string;
  readonly field: keyof AdapterProfile;
  readonly text: (profile: AdapterProfile) => string;
}

const limit = (value: number | null, unit = ""): string =>
  value === null ? "none" : whole(value) + unit;

const MODERATION_COLUMNS: Column[] = [
  { heading: "max interval", field: "maxIntervalUs", text: (p) => limit(p.maxIntervalUs, " µs") },
  { heading: "step", field: "intervalStepUs", text: (p) => `${p.intervalStepUs} µs` },
  { heading: "max count", field: "maxCount", text: (p) => limit(p.maxCount) },
  { heading: "timer starts at", field: "timerStart", text: (p) => p.timerStart },
  { heading: "applies after", field: "applyDelayNs", text: (p) => duration(p.applyDelayNs) },
];
const DEPTH_COLUMN: Column = {
  heading: "max CQ depth",
  field: "maxCqDepth",
  text: (p) => whole(p.maxCqDepth),
};
const COLUMNS = [...MODERATION_COLUMNS, DEPTH_COLUMN];

export function adapterLines(): string[] {
  const headings = ["name", ...COLUMNS.map(({ heading }) => `${heading} `)];
  const rows = BUILT_IN_PROFILES.map((profile) => [
    profile.name,
    ...COLUMNS.map((column) => cell(profile, column)),
  ]);
  return [
    ...table([headings, ...rows], "lrrrrrr"),
    "",
    "* assumed. The rest comes from Linux drivers: what Windows providers do is not public.",
    "",
    ...table(BUILT_IN_PROFILES.flatMap(sourceRows)),
  ];
}

function cell(profile: AdapterProfile, column: Column): string {
  if (!profile.supportsModeration && column !== DEPTH_COLUMN) return "– ";
  return column.text(profile) + (column.field in profile.sources ? " " : "*");
}

function sourceRows({ name, description, sources }: AdapterProfile): string[][] {
  const headingsFrom = (source: string): string =>
    COLUMNS.filter(({ field }) => sources[field] === source)
      .map(({ heading }) => heading)
      .join(", ");
  const cited = [...new Set(Object.values(sources))].map((source) => [
    "",
    `  ${headingsFrom(source)}: ${source}`,
  ]);
  return [[name, description], ...cited];
}
