/** Tests run the sources, and these too start the built worker. */
const WORKER_PATH = import.meta.url.endsWith(".ts") ? "../../../dist/worker.js" : "./worker.js";

export const WORKER_URL: string = new URL(WORKER_PATH, import.meta.url).href;
