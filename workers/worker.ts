import { expose } from "../src/base/deps/comlink.ts";
import { createService } from "../src/compute/threads/service.ts";
import { WORKER_TASKS } from "../src/run/worker_tasks.ts";

// The pool takes the closing of its port for this worker's death, so the port
// must never be collected. comlink ignores the message that brings it.
const lifelines: MessagePort[] = [];
addEventListener("message", (event) => {
  lifelines.push(...(event as MessageEvent).ports);
});

expose(createService(WORKER_TASKS));
