import { parentPort } from "node:worker_threads";
import { expose } from "../../src/deps/comlink.ts";
import { service } from "../../src/pool/service.ts";
import { nodeEndpoint } from "./comlink_adapter.ts";

expose(service, nodeEndpoint(parentPort!));
