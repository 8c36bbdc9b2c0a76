import { type AdapterLimits, type AdapterProfile, BUILT_IN_PROFILES } from "@ndkpi/rnic";
import { withLimits } from "@ndkpi/rnic/internal";
import { counted, duration, whole } from "../../notation/numbers.ts";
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
    ...limitLines(),
    "",
    "* assumed. The rest comes from Linux drivers: what Windows providers do is not public.",
    "",
    ...table(BUILT_IN_PROFILES.flatMap(sourceRows)),
  ];
}

/** Only the limits that some profile states: the profiles that state none share one column. */
function limitLines(): string[] {
  const usual = withLimits({});
  const states = (profile: AdapterProfile): boolean =>
    Object.keys(usual).some((field) => field in profile);
  const own = BUILT_IN_PROFILES.filter(states);
  const rows = (Object.keys(usual) as (keyof AdapterLimits)[])
    .filter((field) => own.some((profile) => field in profile))
    .map((field) => [
      field,
      ...own.map((profile) => limitText(withLimits(profile)[field]) + mark(profile, field)),
      `${limitText(usual[field])}*`,
    ]);
  const headings = ["limit", ...own.map(({ name }) => `${name} `), "the others "];
  return table([headings, ...rows], "l".padEnd(headings.length, "r"));
}

function limitText(value: number | boolean | string): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" ? whole(value) : value;
}

function mark({ sources }: AdapterProfile, field: string): string {
  return field in sources ? " " : "*";
}

function cell(profile: AdapterProfile, column: Column): string {
  if (!profile.supportsModeration && column !== DEPTH_COLUMN) return "– ";
  return column.text(profile) + mark(profile, column.field);
}

function sourceRows({ name, description, sources }: AdapterProfile): string[][] {
  const headingsFrom = (source: string): string => {
    const fields = Object.keys(sources).filter((field) => sources[field] === source);
    const headings = COLUMNS.filter(({ field }) => fields.includes(field)).map(
      ({ heading }) => heading,
    );
    const limitCount = fields.length - headings.length;
    return [...headings, ...(limitCount > 0 ? [counted(limitCount, "limit")] : [])].join(", ");
  };
  const cited = [...new Set(Object.values(sources))].map((source) => [
    "",
    `  ${headingsFrom(source)}: ${source}`,
  ]);
  return [[name, description], ...cited];
}
