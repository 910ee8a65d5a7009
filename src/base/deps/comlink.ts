export { expose, wrap } from "npm:comlink@4.4.2";
export type { Endpoint, Remote } from "npm:comlink@4.4.2";
