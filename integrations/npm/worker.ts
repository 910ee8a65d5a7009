import { parentPort } from "node:worker_threads";
import { expose } from "../../src/base/deps/comlink.ts";
import { createService } from "../../src/compute/threads/service.ts";
import { TASKS } from "../../src/run/tasks.ts";
import { nodeEndpoint } from "./comlink_adapter.ts";

expose(createService(TASKS), nodeEndpoint(parentPort!));
