import { parentPort } from "node:worker_threads";
import { expose } from "../../../src/base/deps/comlink.ts";
import { createService } from "../../../src/compute/threads/service.ts";
import { WORKER_TASKS } from "../../../src/run/worker_tasks.ts";
import { nodeEndpoint } from "./comlink_adapter.ts";

expose(createService(WORKER_TASKS), nodeEndpoint(parentPort!));
