import { expose } from "../../src/base/deps/comlink.ts";
import { createService } from "../../src/compute/threads/service.ts";
import { WORKER_TASKS } from "../../src/run/worker_tasks.ts";

expose(createService(WORKER_TASKS));
// The first message tells the page that this file has loaded.
(self as unknown as Worker).postMessage("loaded");
