import type { MessagePort, Worker } from "node:worker_threads";
import type { Endpoint } from "../../../src/base/deps/comlink.ts";
import adapter from "npm:comlink@4.4.2/dist/esm/node-adapter.mjs";

// comlink declares this module as CommonJS, which puts the function a level too deep.
export const nodeEndpoint = adapter as unknown as (
  port: Worker | MessagePort,
) => Endpoint;
