// For the command alone: any release may change what is not in the index.

export { Endpoint } from "./endpoint/endpoint.ts";
export * from "./index.ts";
