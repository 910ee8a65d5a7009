import { type Remote, wrap } from "../deps/comlink.ts";
import { locks } from "./locks.ts";
import type { Service } from "./service.ts";

const ENTRY = new URL("../../workers/worker.ts", import.meta.url);

/** The flag that would let workers load, or null if they can. */
export function missingWorkerFlag(): string | null {
  if (typeof Deno === "undefined" || Deno.build.standalone) return null;
  const isLocal = ENTRY.protocol === "file:";
  const { state } = Deno.permissions.querySync(
    isLocal
      ? { name: "read", path: new URL("../../", import.meta.url) }
      : { name: "import", host: ENTRY.host },
  );
  if (state === "granted") return null;
  return isLocal ? "--allow-read" : "--allow-import";
}

/** One worker. A call to a dead one never settles, so deaths are reported. */
export class Thread {
  readonly service: Remote<Service>;
  /** Calls that were sent and have not returned. */
  load = 0;
  readonly #worker: Worker;
  #isStopped = false;

  constructor(onDeath: (cause: string) => void) {
    const died = (cause: string): void => {
      if (!this.#isStopped) onDeath(cause);
    };
    this.#worker = new Worker(ENTRY, { type: "module", name: "dualmeans" });
    this.#worker.addEventListener("error", (event) => {
      event.preventDefault();
      died(event.message);
    });
    this.#worker.addEventListener("messageerror", () => died("lost message"));
    this.service = wrap<Service>(this.#worker);
    if (locks) {
      const name = `dualmeans-${crypto.randomUUID()}`;
      this.service.holdLock(name)
        .then(() => locks?.request(name, () => died("it exited")))
        .catch((error) => died(String(error)));
    }
  }

  stop(): void {
    this.#isStopped = true;
    this.#worker.terminate();
  }
}
