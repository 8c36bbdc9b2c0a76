import { extname } from "node:path";
import { fileURLToPath } from "node:url";

const here = import.meta.url;
/** Tests run the sources, and these too start the built worker. A CommonJS build has a worker of its kind. */
const WORKER = here.endsWith(".ts") ? "../../../dist/worker.js" : `./worker${extname(here)}`;

export const WORKER_PATH: string = fileURLToPath(new URL(WORKER, here));
