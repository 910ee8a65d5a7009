import { warnOnConsole } from "../base/text/messages.ts";
import { filledWithMeans, rowsWithGaps } from "../base/text/missing.ts";
import type { Omissions, ReadRequest } from "../base/types/chunk.ts";
import { Crew } from "../compute/threads/crew.ts";
import { WorkerPool } from "../compute/threads/pool.ts";
import type { TaskTable } from "../compute/threads/task.ts";
import type { Settings } from "./settings.ts";
import { TASKS } from "./tasks.ts";

const PROGRESS_MS = 100;

/** The options that concern the running, as opposed to the result. */
export type RunSettings = Pick<
  Settings,
  "workers" | "pool" | "signal" | "onProgress" | "onWarning"
>;

/** One call's workers, warnings, progress and clock. */
export class Run {
  readonly crew: Crew;
  /** For the runs that this one starts. */
  readonly pool: WorkerPool;
  readonly warnings: string[] = [];
  /** Rows read so far, for progress reports. */
  rows = 0;
  readonly #settings: RunSettings;
  readonly #controller = new AbortController();
  readonly #seconds: Record<string, number> = {};
  readonly #startedAt = performance.now();
  #current: { stage: string; fraction: () => number | null } | undefined;

  private constructor(
    settings: RunSettings,
    pool: WorkerPool,
    tasks: TaskTable,
  ) {
    this.#settings = settings;
    this.pool = pool;
    this.crew = new Crew(pool, tasks, this.#controller);
  }

  /**
   * Runs `job`. Whatever fails first rejects the call at once, and however it
   * ends, no worker that it started is left.
   */
  static async perform<Result>(
    settings: RunSettings,
    job: (run: Run) => Promise<Result>,
    tasks: TaskTable = TASKS,
  ): Promise<Result> {
    const { signal, workers } = settings;
    const pool = settings.pool as WorkerPool ?? new WorkerPool(workers);
    signal?.throwIfAborted();
    const run = new Run(settings, pool, tasks);
    const relayAbort = () => run.fail(signal!.reason);
    signal?.addEventListener("abort", relayAbort);
    const ticker = settings.onProgress &&
      setInterval(() => run.#report(), PROGRESS_MS);
    try {
      return await new Promise<Result>((resolve, reject) => {
        run.signal.addEventListener("abort", () => reject(run.signal.reason));
        if (settings.pool || settings.workers) run.hireWorkers();
        job(run).then(resolve, reject);
      });
    } catch (error) {
      run.fail(error);
      throw error;
    } finally {
      clearInterval(ticker);
      signal?.removeEventListener("abort", relayAbort);
      run.crew.release(!run.signal.aborted);
      if (!settings.pool) pool.close();
    }
  }

  /** Fires when the run has failed, for whatever reason. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Wall time per stage so far, and in total. */
  get seconds(): Record<string, number> {
    const total = (performance.now() - this.#startedAt) / 1000;
    return { ...this.#seconds, total };
  }

  fail(error: unknown): void {
    this.#controller.abort(error);
  }

  hireWorkers(): void {
    this.crew.hire((message) => this.warn(message));
  }

  /** Passes a warning on, once, though a source that is reread repeats it. */
  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    const { onWarning = warnOnConsole } = this.#settings;
    onWarning(message);
  }

  warnOfOmissions(omissions: Omissions): void {
    const { skippedRows, filledRows, missingColumns } = omissions;
    if (skippedRows) {
      this.warn(`Skipped ${rowsWithGaps(skippedRows, missingColumns)}`);
    }
    if (filledRows) this.warn(filledWithMeans(filledRows, missingColumns));
  }

  readRequest(
    { columns, categorical, metric, weight, by }: Omit<
      ReadRequest,
      "signal" | "warn"
    >,
  ): ReadRequest {
    const warn = (message: string) => this.warn(message);
    return {
      columns,
      categorical,
      metric,
      weight,
      by,
      signal: this.signal,
      warn,
    };
  }

  /**
   * In-thread work never yields by itself. An abort may be waiting on a timer,
   * and a page to draw its progress.
   */
  async breathe(): Promise<void> {
    const { signal, onProgress } = this.#settings;
    if (this.crew.workers === 0 && (signal || onProgress)) {
      await new Promise((resume) => setTimeout(resume));
    }
    this.signal.throwIfAborted();
  }

  /** Times a stage and reports on it. By default its task tells the fraction. */
  async stage<Result>(
    stage: string,
    action: () => Promise<Result>,
    fraction: () => number | null = () => this.crew.mailbox.fraction,
  ): Promise<Result> {
    const startedAt = performance.now();
    this.crew.mailbox.fraction = 0;
    this.#current = { stage, fraction };
    this.#report();
    const result = await action();
    this.#current = { stage, fraction: () => 1 };
    this.#report();
    await this.breathe();
    this.#seconds[stage] = (this.#seconds[stage] ?? 0) +
      (performance.now() - startedAt) / 1000;
    return result;
  }

  #report(): void {
    if (!this.#current || this.signal.aborted) return;
    const { stage, fraction } = this.#current;
    try {
      this.#settings.onProgress?.({
        stage,
        rows: this.rows,
        fraction: fraction(),
      });
    } catch (error) {
      this.fail(error);
    }
  }
}
