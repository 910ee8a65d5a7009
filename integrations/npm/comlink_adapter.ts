import type { MessagePort, Worker } from "node:worker_threads";
import adapter from "npm:comlink@4.4.2/dist/esm/node-adapter.mjs";
import type { Endpoint } from "../../src/deps/comlink.ts";

// comlink declares this module as CommonJS, which puts the function a level too deep.
export const nodeEndpoint = adapter as unknown as (
  port: Worker | MessagePort,
) => Endpoint;
