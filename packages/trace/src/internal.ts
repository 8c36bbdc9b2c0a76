// For the other ndkpi packages alone: any release may change what is not in the index.

export { MAX_MEASUREMENTS, MAX_RESULT_BYTES } from "./diagnostics/limits.ts";
export { ARRIVAL_FORMATS, INTERRUPT_FORMATS } from "./formats/formats.ts";
export {
  ATTRIBUTE_NAMES,
  SPAN_NAMES,
  TRACE_FORMAT_VERSION,
} from "./formats/otlp/spans/span-names.ts";
export * from "./index.ts";
export { readJson } from "./input/json.ts";
export { bytesOf, loadFieldReader } from "./input/protobuf.ts";
export { MEASUREMENT_COLUMNS } from "./measurements/columns.ts";
export { ActivityRecorder } from "./statistics/activity.ts";
export { Distribution } from "./statistics/distribution.ts";
export { risingOrder } from "./time/sort-indexes.ts";
export { TIME_UNITS } from "./time/units.ts";
export { readArrivalsAndSample } from "./traffic/read-traffic.ts";
