import { CERTIFY, type CertifyKernels } from "../kernels/certify.generated.ts";
import type { Heap } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { LoopSize } from "../pool/team.ts";
import type { Run } from "../run/run.ts";
import { CERTIFY_TASKS } from "./tasks.ts";

/** A shorter loop ends before the workers would have heard of it. */
const LEAST_SHARED_NS = 400_000;
/** In-thread work never yields by itself, and an abort may be waiting on a timer. */
const NS_BETWEEN_PAUSES = 5e7;

/** Runs the bounds' kernels from the calling thread, and counts their work. */
export class Workshop {
  readonly run: Run;
  readonly heap: Heap;
  readonly kernels: CertifyKernels;
  /** Work so far, in rough nanoseconds. It never depends on the clock. */
  spent = 0;
  /** The work that progress reports take for the whole. */
  expected = Infinity;
  #unpaused = 0;

  constructor(run: Run) {
    this.run = run;
    this.heap = run.crew.heap;
    this.kernels = run.crew.local.kernels(CERTIFY);
  }

  get lanes(): number {
    return Math.max(1, this.run.crew.workers);
  }

  /**
   * Lends a scope to `job`. After a failure it is not freed, as workers may
   * still be writing to it.
   */
  async within<Result>(
    job: (scope: Scope) => Promise<Result>,
  ): Promise<Result> {
    const scope = this.run.crew.local.scope(), result = await job(scope);
    scope[Symbol.dispose]();
    return result;
  }

  /** Runs a loop kernel once for each list of arguments, in order. */
  async loop(
    name: keyof CertifyKernels,
    size: LoopSize,
    ...calls: number[][]
  ): Promise<void> {
    const { crew, signal } = this.run;
    const work = size.count * size.cost * calls.length;
    const fraction = this.spent / this.expected;
    this.spent += work;
    if (crew.workers > 0 && work >= LEAST_SHARED_NS) {
      return await crew.together("runLoops", name, size, calls, fraction);
    }
    signal.throwIfAborted();
    CERTIFY_TASKS.runLoops(crew.local, name, size, calls, fraction);
    if ((this.#unpaused += work) < NS_BETWEEN_PAUSES) return;
    this.#unpaused = 0;
    await new Promise((resume) => setTimeout(resume));
  }
}
