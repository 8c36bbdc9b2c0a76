import { library } from "../../tsup.base.ts";

// The shims give CommonJS the `import.meta.url` from which the C files are found.
export default { ...library, shims: true };
