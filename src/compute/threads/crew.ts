import { DualmeansError } from "../../base/errors.ts";
import type { Heap } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import { workerObstacle } from "./host.ts";
import { Mailbox } from "./mailbox.ts";
import type { Lease, WorkerPool } from "./pool.ts";
import type { Outcome, Workplace } from "./service.ts";
import type { Task, TaskTable } from "./task.ts";
import { Team } from "./team.ts";
import type { Thread } from "./thread.ts";

function unwrap(outcome: Outcome): unknown {
  if ("value" in outcome) return outcome.value;
  throw new DualmeansError(outcome.code, outcome.message);
}

/**
 * Runs one run's tasks from the calling thread: on a pool's workers once they
 * are hired, and in-thread until then. Both give the same results.
 */
export class Crew {
  readonly heap: Heap;
  /** The calling thread's own kernels, for small jobs between tasks. */
  readonly local: Team;
  readonly mailbox: Mailbox;
  readonly #tasks: TaskTable;
  readonly #pool: WorkerPool;
  readonly #lease: Lease;
  readonly #controller: AbortController;
  #threads: readonly Thread[] = [];
  #wasHired = false;
  /** Pending until it is known whether the workers that were hired can load. */
  #loading: Promise<void> | undefined;

  /** A failure aborts `controller`, and an abort stops the tasks. */
  constructor(pool: WorkerPool, tasks: TaskTable, controller: AbortController) {
    this.#tasks = tasks;
    this.#pool = pool;
    this.#controller = controller;
    this.#lease = pool.lease((error) => controller.abort(error));
    this.heap = this.#lease.heap;
    this.local = new Team(this.heap);
    this.mailbox = new Mailbox(this.heap);
    this.mailbox.open();
    controller.signal.addEventListener("abort", () => this.mailbox.cancel());
  }

  get workers(): number {
    return this.#threads.length;
  }

  /** Fires when the run has failed, for whatever reason. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  fail(error: unknown): void {
    this.#controller.abort(error);
  }

  hire(warn: (message: string) => void): void {
    if (this.#wasHired || this.#pool.workers === 0) return;
    this.#controller.signal.throwIfAborted();
    this.#wasHired = true;
    const obstacle = workerObstacle();
    if (obstacle !== null) return warn(obstacle);
    this.#threads = this.#pool.threads();
    const loads = this.#threads.flatMap(({ loading }) => loading ?? []);
    if (loads.length === 0) return;
    this.#loading = Promise.all(loads).then((warnings) => {
      this.#loading = undefined;
      const warning = warnings.find((warning) => warning !== null);
      if (!warning || this.signal.aborted) return;
      this.#threads = [];
      warn(warning);
    }).catch((error) => this.fail(error));
  }

  /** Runs a task on the least busy worker, beside other such tasks. */
  solo<Args extends unknown[], Result>(
    task: Task<Args, Result>,
    ...args: NoInfer<Args>
  ): Promise<Result> {
    if (this.#loading) {
      return this.#loading.then(() => this.solo(task, ...args));
    }
    const idlest = this.#threads.toSorted((a, b) => a.load - b.load);
    return this.#dispatch(idlest.slice(0, 1), task, args);
  }

  /** Runs a task on all workers. No other task of this run may be under way. */
  together<Args extends unknown[], Result>(
    task: Task<Args, Result>,
    ...args: NoInfer<Args>
  ): Promise<Result> {
    if (this.#loading) {
      return this.#loading.then(() => this.together(task, ...args));
    }
    if (!this.#controller.signal.aborted) this.mailbox.open();
    return this.#dispatch(this.#threads, task, args);
  }

  /**
   * Lends a scope to `job`. After a failure it is not freed, as workers may
   * still be writing to it.
   */
  async within<Result>(
    job: (scope: Scope) => Promise<Result>,
  ): Promise<Result> {
    const scope = this.local.scope(), result = await job(scope);
    scope[Symbol.dispose]();
    return result;
  }

  /** Runs a job for each item in order, a few at a time so that no worker idles. */
  async inTurns<Item, Result>(
    items: readonly Item[],
    job: (item: Item, index: number) => Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    let next = 0;
    const takeTurns = async (): Promise<void> => {
      while (next < items.length) {
        const index = next++;
        results[index] = await job(items[index], index);
      }
    };
    await Promise.all(
      Array.from({ length: Math.max(1, 2 * this.workers) }, takeTurns),
    );
    return results;
  }

  release(isClean: boolean): void {
    this.#pool.release(this.#lease, isClean);
  }

  async #dispatch<Args extends unknown[], Result>(
    threads: readonly Thread[],
    task: Task<Args, Result>,
    args: Args,
  ): Promise<Result> {
    this.#controller.signal.throwIfAborted();
    // Checked in-thread too, where most tests run.
    const tasks = this.#tasks;
    const name = Object.keys(tasks).find((name) => tasks[name] === task);
    if (!name) throw new Error(`${task.name} is not in the table of tasks`);
    if (threads.length === 0) return task(this.local, ...args);
    const workplace: Workplace = {
      heapId: this.#lease.heapId,
      memory: this.heap.memory,
      lanes: threads.length,
    };
    const [outcome] = await Promise.all([
      this.#call<Outcome>(
        threads[0],
        threads[0].service.lead(threads[0].introduce(workplace), name, args),
      ),
      ...threads.slice(1).map((thread, i) =>
        this.#call(
          thread,
          thread.service.help(thread.introduce(workplace), i + 1),
        )
      ),
    ]);
    return unwrap(outcome) as Result;
  }

  async #call<Result>(thread: Thread, call: Promise<Result>): Promise<Result> {
    thread.load++;
    try {
      return await call;
    } catch (cause) {
      throw new DualmeansError(
        "WORKER_FAILED",
        `A worker failed (${cause}). Please report this as a bug.`,
        { cause },
      );
    } finally {
      thread.load--;
    }
  }
}
