import { expose } from "../src/base/deps/comlink.ts";
import { createService } from "../src/compute/threads/service.ts";
import { TASKS } from "../src/run/tasks.ts";

expose(createService(TASKS));
