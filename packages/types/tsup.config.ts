import type { Options } from "tsup";
import { library } from "../../tsup.base.ts";

// CommonJS exports are getters. On this package's constants, those would halve a simulation's speed.
const PLAIN_EXPORTS =
  'module.exports = Object.defineProperty({ ...module.exports }, "__esModule", { value: true });';

export default {
  ...library,
  footer: ({ format }) => (format === "cjs" ? { js: PLAIN_EXPORTS } : {}),
} satisfies Options;
