// Stands in for src/compute/threads/host.ts in a browser.

import type { HostWorker } from "../../src/compute/threads/host.ts";
import { oneThread } from "../../src/compute/threads/obstacles.ts";
import { SPAWNERS } from "./spawners.ts";

const NOT_ISOLATED = oneThread(
  "the page is not cross-origin isolated",
  "Serve it over HTTPS or from localhost, with the headers " +
    "Cross-Origin-Opener-Policy: same-origin and " +
    "Cross-Origin-Embedder-Policy: require-corp",
);

const NOT_LOADED = oneThread(
  "the browser could not load a worker",
  "Allow worker-src blob: in the page's Content-Security-Policy, " +
    "and serve every file of the build",
);

/** Not needed, as a worker that crashes takes its page along. */
export const locks = undefined;

export function coreCount(): number {
  return navigator.hardwareConcurrency || 1;
}

export function workerObstacle(): string | null {
  return Reflect.get(globalThis, "crossOriginIsolated") ? null : NOT_ISOLATED;
}

function whenLoaded(worker: Worker): Promise<void> {
  return new Promise((resolve, reject) => {
    worker.onmessage = () => resolve();
    worker.onerror = (event) => {
      event.preventDefault();
      reject(event);
    };
  });
}

export function startWorker(onDeath: (cause: string) => void): HostWorker {
  const messages = new EventTarget();
  let worker: Worker | undefined, isTerminated = false;
  async function load(): Promise<string | null> {
    for (const spawn of SPAWNERS) {
      try {
        worker = await spawn();
        if (isTerminated) break;
        await whenLoaded(worker);
        worker.onmessage = ({ data }) =>
          messages.dispatchEvent(new MessageEvent("message", { data }));
        worker.onmessageerror = () => onDeath("lost message");
        worker.addEventListener("error", ({ message }) => onDeath(message));
        return null;
      } catch {
        worker?.terminate();
      }
    }
    worker?.terminate();
    return NOT_LOADED;
  }
  return {
    loading: load(),
    endpoint: {
      postMessage: (message) => worker!.postMessage(message),
      addEventListener: messages.addEventListener.bind(messages),
      removeEventListener: messages.removeEventListener.bind(messages),
    },
    terminate() {
      isTerminated = true;
      worker?.terminate();
    },
  };
}
