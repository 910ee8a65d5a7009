import {
  CERTIFY,
  type CertifyKernels,
} from "../../../compute/kernels/certify.generated.ts";
import type { Heap } from "../../../compute/memory/heap.ts";
import type { Crew } from "../../../compute/threads/crew.ts";
import type { LoopSize } from "../../../compute/threads/team.ts";
import { runLoops } from "./loops.ts";

/** A shorter loop ends before the workers would have heard of it. */
const LEAST_SHARED_NS = 400_000;
/** In-thread work never yields by itself, and an abort may be waiting on a timer. */
const NS_BETWEEN_PAUSES = 5e7;

/** Runs the bounds' kernels from the calling thread, and counts their work. */
export class Workshop {
  readonly crew: Crew;
  readonly heap: Heap;
  readonly kernels: CertifyKernels;
  /** Work so far, in rough nanoseconds. It never depends on the clock. */
  spent = 0;
  /** The work that progress reports take for the whole. */
  expected = Infinity;
  #unpaused = 0;

  constructor(crew: Crew) {
    this.crew = crew;
    this.heap = crew.heap;
    this.kernels = crew.local.kernels(CERTIFY);
  }

  get lanes(): number {
    return Math.max(1, this.crew.workers);
  }

  /** Runs a loop kernel once for each list of arguments, in order. */
  async loop(
    name: keyof CertifyKernels,
    size: LoopSize,
    ...calls: number[][]
  ): Promise<void> {
    const { crew } = this;
    const work = size.count * size.cost * calls.length;
    const fraction = this.spent / this.expected;
    this.spent += work;
    if (crew.workers > 0 && work >= LEAST_SHARED_NS) {
      return await crew.together(runLoops, name, size, calls, fraction);
    }
    crew.signal.throwIfAborted();
    runLoops(crew.local, name, size, calls, fraction);
    if ((this.#unpaused += work) < NS_BETWEEN_PAUSES) return;
    this.#unpaused = 0;
    await new Promise((resume) => setTimeout(resume));
  }
}
