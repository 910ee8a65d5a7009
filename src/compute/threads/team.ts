import { CORE, type CoreKernels } from "../kernels/core.generated.ts";
import { Instances } from "../kernels/instances.ts";
import type { KernelModule } from "../kernels/kernel_module.ts";
import type { Heap } from "../memory/heap.ts";
import { Scope } from "../memory/scope.ts";
import { Mailbox } from "./mailbox.ts";

/** The arguments of a loop kernel that follow `(from, to, lane)`. */
type LoopArgs<Kernel> = Kernel extends
  (from: number, to: number, lane: number, ...args: infer Args) => void ? Args
  : never;

/** The size of a loop: its items, and roughly the nanoseconds each takes. */
export interface LoopSize {
  readonly count: number;
  readonly cost: number;
}

// Shorter shares are not worth a hand-over; longer ones delay a cancellation.
const SHORTEST_SHARE_NS = 8_000;
const LONGEST_SHARE_NS = 2_000_000;
const SHARES_PER_LANE = 8;

/**
 * One thread's view of the threads that run a stage. The leader runs the
 * stage's code and posts loops; the others only help with those loops.
 *
 * A loop kernel must give the same result however its range is cut and
 * whichever lane runs it. That is what makes runs reproducible.
 */
export class Team {
  readonly heap: Heap;
  /** Lanes are numbered below this; size per-lane scratch by it. */
  readonly lanes: number;
  readonly core: CoreKernels;
  readonly #instances: Instances;
  readonly #mailbox: Mailbox;

  constructor(heap: Heap, lanes = 1, instances = Instances.on(heap)) {
    this.heap = heap;
    this.lanes = lanes;
    this.core = instances.of(CORE);
    this.#instances = instances;
    this.#mailbox = new Mailbox(heap);
    heap.catchUp();
  }

  scope(): Scope {
    return new Scope(this.heap);
  }

  /** A module's kernels, to call on this thread alone. */
  kernels<Kernels>(module: KernelModule<Kernels>): Kernels {
    return this.#instances.of(module);
  }

  /** Publishes the finished share of the stage. */
  report(fraction: number): void {
    this.#mailbox.fraction = fraction;
  }

  /** Runs a core loop kernel over `[0, count)` on every lane that is free. */
  each<Name extends keyof CoreKernels>(
    name: Name,
    size: LoopSize,
    ...args: LoopArgs<CoreKernels[Name]>
  ): void {
    this.eachIn(CORE, name, size, ...args);
  }

  /** As `each`, for a kernel of any module. */
  eachIn<Kernels, Name extends keyof Kernels & string>(
    module: KernelModule<Kernels>,
    name: Name,
    { count, cost }: LoopSize,
    ...loopArgs: LoopArgs<Kernels[Name]>
  ): void {
    const args = loopArgs as number[];
    const moduleId = this.#instances.idOf(module);
    const kernelId = module.names.indexOf(name);
    const evenShare = count * cost / (SHARES_PER_LANE * this.lanes);
    const shareNs = Math.min(
      LONGEST_SHARE_NS,
      Math.max(SHORTEST_SHARE_NS, evenShare),
    );
    const grain = Math.ceil(shareNs / Math.max(cost, 0.1));
    if (this.lanes > 1 && count > grain) {
      this.#mailbox.post({ moduleId, kernelId, count, grain, args });
      this.#runShares(0);
      this.#mailbox.awaitFinish();
    } else {
      const kernel = this.#instances.kernel(moduleId, kernelId);
      for (let from = 0; from < count; from += grain) {
        this.throwIfCancelled();
        kernel(from, Math.min(count, from + grain), 0, ...args);
      }
    }
    this.throwIfCancelled();
  }

  /** Serves the leader's loops as `lane` until the stage ends. */
  help(lane: number): void {
    while (this.#mailbox.awaitWork()) this.#runShares(lane);
  }

  #runShares(lane: number): void {
    const mailbox = this.#mailbox;
    for (let from = mailbox.claim(); from >= 0; from = mailbox.claim()) {
      const { moduleId, kernelId, count, grain, args } = mailbox.read();
      this.heap.catchUp();
      const kernel = this.#instances.kernel(moduleId, kernelId);
      const list = [from, Math.min(count, from + grain), lane];
      for (let i = 0; i < args.length; i++) list.push(args[i]);
      kernel(...list);
      mailbox.finishShare();
    }
  }

  throwIfCancelled(): void {
    if (this.#mailbox.isCancelled) throw new Error("The run was cancelled");
  }
}
