import { type Heap, MAILBOX_ADDRESS } from "../memory/heap.ts";

/** A loop over `count` items, handed out `grain` at a time. */
export interface Loop {
  readonly moduleId: number;
  readonly kernelId: number;
  readonly count: number;
  readonly grain: number;
  readonly args: ArrayLike<number>;
}

// The two hot counters sit on separate cache lines.
const UNCLAIMED = 0;
const UNFINISHED = 16;
const CANCELLED = 32;
const SLEEPERS = 33;
const FRACTION = 34;
const LOOP_OFFSET = 192;
const CLOSED = -1;
const FRACTION_STEPS = 10_000;

/** Loops follow each other within microseconds; sleeping costs far more. */
const SPINS_BEFORE_SLEEP = 20_000;
const SLEEP_MS = 50;

/**
 * How the threads of one run share loops. Nobody waits for a thread that has
 * not claimed work, so helpers may join late or never.
 */
export class Mailbox {
  readonly #flags: Int32Array;
  readonly #loop: Float64Array;

  constructor(heap: Heap) {
    this.#flags = heap.i32(MAILBOX_ADDRESS, LOOP_OFFSET / 4);
    this.#loop = heap.f64(MAILBOX_ADDRESS + LOOP_OFFSET, 32);
  }

  get isCancelled(): boolean {
    return Atomics.load(this.#flags, CANCELLED) !== 0;
  }

  /** The finished share of the current stage. */
  get fraction(): number {
    return Atomics.load(this.#flags, FRACTION) / FRACTION_STEPS;
  }

  set fraction(share: number) {
    Atomics.store(this.#flags, FRACTION, Math.min(share, 1) * FRACTION_STEPS);
  }

  cancel(): void {
    Atomics.store(this.#flags, CANCELLED, 1);
    Atomics.notify(this.#flags, UNCLAIMED);
    Atomics.notify(this.#flags, UNFINISHED);
  }

  /** Readies the mailbox for a stage. No thread may be using it. */
  open(): void {
    this.#flags.fill(0);
  }

  /** Sends the helpers home. */
  close(): void {
    Atomics.store(this.#flags, UNCLAIMED, CLOSED);
    Atomics.notify(this.#flags, UNCLAIMED);
  }

  post({ moduleId, kernelId, count, grain, args }: Loop): void {
    this.#loop.set([moduleId, kernelId, count, grain, args.length]);
    this.#loop.set(args, 5);
    const shares = Math.ceil(count / grain);
    Atomics.store(this.#flags, UNFINISHED, shares);
    Atomics.store(this.#flags, UNCLAIMED, shares);
    if (Atomics.load(this.#flags, SLEEPERS) > 0) {
      Atomics.notify(this.#flags, UNCLAIMED);
    }
  }

  /** Takes a share and returns its first item, or −1 if none is left. */
  claim(): number {
    for (;;) {
      const left = Atomics.load(this.#flags, UNCLAIMED);
      if (left <= 0 || this.isCancelled) return -1;
      const seen = Atomics.compareExchange(
        this.#flags,
        UNCLAIMED,
        left,
        left - 1,
      );
      if (seen !== left) continue;
      const grain = this.#loop[3];
      return (Math.ceil(this.#loop[2] / grain) - left) * grain;
    }
  }

  /** The posted loop, which cannot change while the caller holds a share. */
  read(): Loop {
    const loop = this.#loop;
    return {
      moduleId: loop[0],
      kernelId: loop[1],
      count: loop[2],
      grain: loop[3],
      args: loop.subarray(5, 5 + loop[4]),
    };
  }

  finishShare(): void {
    if (Atomics.sub(this.#flags, UNFINISHED, 1) === 1) {
      Atomics.notify(this.#flags, UNFINISHED);
    }
  }

  /** Blocks until every share is finished or the run is cancelled. */
  awaitFinish(): void {
    for (let spins = 0; !this.isCancelled; spins++) {
      const left = Atomics.load(this.#flags, UNFINISHED);
      if (left === 0) return;
      if (spins > SPINS_BEFORE_SLEEP) {
        Atomics.wait(this.#flags, UNFINISHED, left, SLEEP_MS);
      }
    }
  }

  /** Blocks until there is work (true) or the stage is over (false). */
  awaitWork(): boolean {
    for (let spins = 0; !this.isCancelled; spins++) {
      const left = Atomics.load(this.#flags, UNCLAIMED);
      if (left !== 0) return left !== CLOSED;
      if (spins <= SPINS_BEFORE_SLEEP) continue;
      Atomics.add(this.#flags, SLEEPERS, 1);
      Atomics.wait(this.#flags, UNCLAIMED, 0, SLEEP_MS);
      Atomics.sub(this.#flags, SLEEPERS, 1);
    }
    return false;
  }
}
