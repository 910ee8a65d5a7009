import { DualmeansError } from "../../base/errors.ts";
import { MAX_WORKERS } from "../../base/limits.ts";
import type { Pool } from "../../base/types/options.ts";
import { Heap } from "../memory/heap.ts";
import { coreCount } from "./host.ts";
import { Thread } from "./thread.ts";

/** A live worker keeps a process alive, so idle ones stop, and restart on demand. */
const IDLE_MS = 1_000;

/** A run's hold on a pool. */
export interface Lease {
  readonly heap: Heap;
  readonly heapId: number;
  fail(error: DualmeansError): void;
}

let heapsMade = 0;

export class WorkerPool implements Pool {
  readonly workers: number;
  readonly #leases = new Set<Lease>();
  #threads: Thread[] = [];
  /** The last run's memory, whose pages are already mapped. */
  #spare: Omit<Lease, "fail"> | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(workers = Math.min(coreCount(), MAX_WORKERS)) {
    this.workers = workers;
  }

  /** The workers, started if they are not running. */
  threads(): readonly Thread[] {
    this.#checkOpen();
    while (this.#threads.length < this.workers) {
      this.#threads.push(
        new Thread((cause) =>
          this.#stop(
            new DualmeansError(
              "WORKER_FAILED",
              `A worker died (${cause}). ` +
                "Run again, with less memory or fewer workers if it recurs.",
            ),
          )
        ),
      );
    }
    return this.#threads;
  }

  lease(fail: Lease["fail"]): Lease {
    this.#checkOpen();
    clearTimeout(this.#idleTimer);
    const room = this.#spare ?? { heap: new Heap(), heapId: heapsMade++ };
    const lease = { ...room, fail };
    this.#spare = undefined;
    this.#leases.add(lease);
    return lease;
  }

  /** After a failure a worker may still write to the heap, so it is not reused. */
  release(lease: Lease, isClean: boolean): void {
    if (!this.#leases.delete(lease) || this.#isClosed) return;
    if (isClean) {
      lease.heap.reset();
      this.#spare = { heap: lease.heap, heapId: lease.heapId };
    }
    if (this.#leases.size === 0) {
      this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS);
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#stop(closedError());
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #checkOpen(): void {
    if (this.#isClosed) throw closedError();
  }

  #stop(error?: DualmeansError): void {
    clearTimeout(this.#idleTimer);
    if (error) { for (const lease of this.#leases) lease.fail(error); }
    for (const thread of this.#threads) thread.stop();
    this.#threads = [];
    this.#spare = undefined;
  }
}

function closedError(): DualmeansError {
  return new DualmeansError(
    "POOL_CLOSED",
    "The pool is closed. Close it after its last run, or create another.",
  );
}
