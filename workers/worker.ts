import { expose } from "../src/base/deps/comlink.ts";
import { createService } from "../src/compute/threads/service.ts";
import { TASKS } from "../src/run/tasks.ts";

// The pool takes the closing of its port for this worker's death, so the port
// must never be collected. comlink ignores the message that brings it.
const lifelines: MessagePort[] = [];
addEventListener("message", (event) => {
  lifelines.push(...(event as MessageEvent).ports);
});

expose(createService(TASKS));
