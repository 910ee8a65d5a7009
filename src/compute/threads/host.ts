// All that the pool needs of Deno. The builds for Node and for browsers put
// their own in its place.

import type { Endpoint } from "../../base/deps/comlink.ts";
import { lacksFlag } from "./obstacles.ts";

const ENTRY = new URL("../../../workers/worker.ts", import.meta.url);

/** Lets a worker's error, which says more, arrive before word of its exit. */
const ERROR_HEAD_START_MS = 100;

/** A running worker. */
export interface HostWorker {
  readonly endpoint: Endpoint;
  /**
   * Present if the worker may fail to load, and must get no message until it has.
   * Resolves to null once it has, and otherwise to a warning.
   */
  readonly loading?: Promise<string | null>;
  terminate(): void;
}

interface LockManager {
  request(name: string, whileHeld: () => unknown): Promise<unknown>;
}

/**
 * The Web Locks of the runtime, if it has them. A worker holds one for life,
 * since its release is a sign of a death without an error.
 */
export const locks: LockManager | undefined =
  (globalThis.navigator as { locks?: LockManager } | undefined)?.locks;

export function coreCount(): number {
  return navigator.hardwareConcurrency;
}

/** The warning that says why no worker can start, or null if one can. */
export function workerObstacle(): string | null {
  if (typeof Deno === "undefined" || Deno.build.standalone) return null;
  const isLocal = ENTRY.protocol === "file:";
  // A grant may name the port, which a URL leaves out if it is the usual one.
  const port = ENTRY.port || (ENTRY.protocol === "https:" ? 443 : 80);
  const { state } = Deno.permissions.querySync(
    isLocal
      ? { name: "read", path: new URL("../../../", import.meta.url) }
      : { name: "import", host: `${ENTRY.hostname}:${port}` },
  );
  if (state === "granted") return null;
  return lacksFlag(isLocal ? "--allow-read" : "--allow-import");
}

export function startWorker(onDeath: (cause: string) => void): HostWorker {
  const worker = new Worker(ENTRY, { type: "module", name: "dualmeans" });
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    onDeath(event.message);
  });
  worker.addEventListener("messageerror", () => onDeath("lost message"));
  // A worker may exit before it takes its lock. A port closes with the worker
  // that it was sent to, even if it was never received.
  const { port1: lifeline, port2 } = new MessageChannel();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const onClose = () => {
    timer = setTimeout(() => onDeath("it exited"), ERROR_HEAD_START_MS);
  };
  lifeline.addEventListener("close", onClose);
  lifeline.start();
  worker.postMessage({}, [port2]);
  return {
    endpoint: worker,
    terminate() {
      clearTimeout(timer);
      lifeline.removeEventListener("close", onClose);
      lifeline.close();
      worker.terminate();
    },
  };
}
