// Stands in for src/compute/threads/host.ts under Node.

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { HostWorker } from "../../../src/compute/threads/host.ts";
import { lacksFlag } from "../../../src/compute/threads/obstacles.ts";
import { nodeEndpoint } from "./comlink_adapter.ts";
import process from "node:process";

/** Not needed, as a worker's every death fires `exit`. */
export const locks = undefined;

export function coreCount(): number {
  return availableParallelism();
}

export function workerObstacle(): string | null {
  return process.permission?.has("worker") === false
    ? lacksFlag("--allow-worker")
    : null;
}

export function startWorker(onDeath: (cause: string) => void): HostWorker {
  // Workers inherit Node's flags, and this one would keep them from loading a file.
  const isEval = process.execArgv.some((flag) =>
    flag.startsWith("--input-type")
  );
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    name: "dualmeans",
    execArgv: isEval ? [] : undefined,
  });
  worker.on("error", (error) => onDeath(String(error)));
  worker.on("messageerror", () => onDeath("lost message"));
  worker.on("exit", () => onDeath("it exited"));
  return {
    endpoint: nodeEndpoint(worker),
    terminate: () => void worker.terminate(),
  };
}
