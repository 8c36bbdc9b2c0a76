import { runBundle } from "./bundle.ts";

export default (runBundle("tasks").exports as { default: unknown }).default;
