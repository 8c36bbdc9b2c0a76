export { libraryWithInternals as default } from "../../tsup.base.ts";
