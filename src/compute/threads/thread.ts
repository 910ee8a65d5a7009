import { type Remote, wrap } from "../../base/deps/comlink.ts";
import { type HostWorker, locks, startWorker } from "./host.ts";
import type { Service, Workplace } from "./service.ts";

/** One worker. A call to a dead one never settles, so deaths are reported. */
export class Thread {
  readonly service: Remote<Service>;
  /** Calls that were sent and have not returned. */
  load = 0;
  readonly #worker: HostWorker;
  #heapId: number | undefined;
  #isStopped = false;

  constructor(onDeath: (cause: string) => void) {
    const died = (cause: string): void => {
      if (!this.#isStopped) onDeath(cause);
    };
    this.#worker = startWorker(died);
    this.service = wrap<Service>(this.#worker.endpoint);
    if (locks) {
      const name = `dualmeans-${crypto.randomUUID()}`;
      this.service.holdLock(name)
        .then(() => locks?.request(name, () => died("it exited")))
        .catch((error) => died(String(error)));
    }
  }

  get loading(): HostWorker["loading"] {
    return this.#worker.loading;
  }

  /** The workplace as the next call must send it. */
  introduce(workplace: Workplace): Workplace {
    const isKnown = workplace.heapId === this.#heapId;
    this.#heapId = workplace.heapId;
    return isKnown ? { ...workplace, memory: undefined } : workplace;
  }

  stop(): void {
    this.#isStopped = true;
    this.#worker.terminate();
  }
}
