/** Resolves alike from the sources' folder and from the build's. */
export const WORKER_URL: string = new URL("../dist/worker.js", import.meta.url).href;
