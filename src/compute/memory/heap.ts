import { DualmeansError } from "../../base/errors.ts";

/** A byte offset into a heap; 0 is null. */
export type Address = number;

const PAGE_BYTES = 65_536;
/** One page short of 4 GiB, so that every end address fits 32 bits. */
export const MAX_PAGES = 65_535;
/** Below these 64 MiB, asking for less again is no use. */
const LEAST_MAX_PAGES = 1024;
/** Allocations start on cache lines, so threads do not share one by accident. */
const LINE_BYTES = 64;

// The first pages hold the allocator's own state and the team's mailbox.
const HEADER_PAGES = 2;
export const MAILBOX_ADDRESS = 256;
const TABLE_ADDRESS = 1024;
const TABLE_CAPACITY = (HEADER_PAGES * PAGE_BYTES - TABLE_ADDRESS) / 8;
const LOCK = 16;
const LIVE_COUNT = 17;
const PAGES = 18;

/**
 * A shared WebAssembly memory with a first-fit allocator that any thread may
 * call. Allocations are few and large, so a sorted table is enough.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  readonly #header: Int32Array;
  /** Start and end line of each live allocation, in address order. */
  readonly #table: Int32Array;
  #buffer: ArrayBufferLike;

  constructor(memory?: WebAssembly.Memory) {
    this.memory = memory ?? reserveMemory();
    this.#buffer = this.memory.buffer;
    this.#header = new Int32Array(this.#buffer, 0, 32);
    this.#table = new Int32Array(
      this.#buffer,
      TABLE_ADDRESS,
      2 * TABLE_CAPACITY,
    );
  }

  /** The whole memory, including what other threads have grown it by. */
  get buffer(): ArrayBufferLike {
    this.catchUp();
    return this.#buffer;
  }

  /** A thread hears of another's growth late, unless it asks by growing by 0. */
  catchUp(): void {
    const pages = Atomics.load(this.#header, PAGES);
    if (this.#buffer.byteLength >= pages * PAGE_BYTES) return;
    this.memory.grow(0);
    this.#buffer = this.memory.buffer;
  }

  /** Reserves uninitialised bytes, with a spare line for SIMD reads past the end. */
  allocate(bytes: number): Address {
    const lines = Math.ceil(bytes / LINE_BYTES) + 1;
    return this.#locked(() => {
      const table = this.#table;
      const used = 2 * this.#header[LIVE_COUNT];
      let start = HEADER_PAGES * PAGE_BYTES / LINE_BYTES;
      let slot = 0;
      for (; slot < used && table[slot] - start < lines; slot += 2) {
        start = table[slot + 1];
      }
      if (used === table.length) throw outOfMemory();
      this.#growTo((start + lines) * LINE_BYTES);
      table.copyWithin(slot + 2, slot, used);
      table[slot] = start;
      table[slot + 1] = start + lines;
      this.#header[LIVE_COUNT]++;
      return start * LINE_BYTES;
    });
  }

  free(address: Address): void {
    this.#locked(() => {
      const used = 2 * this.#header[LIVE_COUNT];
      for (let slot = 0; slot < used; slot += 2) {
        if (this.#table[slot] * LINE_BYTES !== address) continue;
        this.#table.copyWithin(slot, slot + 2, used);
        this.#header[LIVE_COUNT]--;
        return;
      }
      throw new Error(`Cannot free ${address} as it is not allocated`);
    });
  }

  /** Frees everything. No other thread may be using the heap. */
  reset(): void {
    this.#header[LIVE_COUNT] = 0;
  }

  f64(address: Address, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  f32(address: Address, length: number): Float32Array {
    return new Float32Array(this.buffer, address, length);
  }

  i32(address: Address, length: number): Int32Array {
    return new Int32Array(this.buffer, address, length);
  }

  u8(address: Address, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }

  copy(to: Address, from: Address, bytes: number): void {
    this.u8(to, bytes).set(this.u8(from, bytes));
  }

  #growTo(bytes: number): void {
    const needed = Math.ceil(bytes / PAGE_BYTES);
    const current = this.#header[PAGES] || HEADER_PAGES;
    if (needed > current) {
      if (needed > MAX_PAGES) throw outOfMemory();
      // Growing interrupts every thread, while untouched pages cost nothing.
      const ample = Math.min(MAX_PAGES, needed + 1024);
      const target = [ample, needed].find((pages) =>
        this.#grow(pages - current)
      );
      if (target === undefined) throw deviceIsFull();
      Atomics.store(this.#header, PAGES, target);
    }
    this.catchUp();
  }

  #grow(pages: number): boolean {
    try {
      this.memory.grow(pages);
      return true;
    } catch {
      return false;
    }
  }

  #locked<T>(action: () => T): T {
    for (let spins = 0; Atomics.exchange(this.#header, LOCK, 1); spins++) {
      // The holder may have died, and a blocked caller would never hear of it.
      if (spins > 2 ** 29) {
        throw new DualmeansError(
          "WORKER_FAILED",
          "A worker stopped while it was reserving memory. Run again.",
        );
      }
    }
    try {
      return action();
    } finally {
      Atomics.store(this.#header, LOCK, 0);
    }
  }
}

/** A shared memory reserves its maximum at once, which a small device may refuse. */
function reserveMemory(): WebAssembly.Memory {
  for (let maximum = MAX_PAGES;; maximum >>= 1) {
    try {
      return new WebAssembly.Memory({
        initial: HEADER_PAGES,
        maximum,
        shared: true,
      });
    } catch (cause) {
      if (maximum < LEAST_MAX_PAGES) throw deviceIsFull(cause);
    }
  }
}

const NEED_LESS =
  "Lower the memory option, k, effort or the number of columns.";

function outOfMemory(): DualmeansError {
  return new DualmeansError(
    "LIMIT_EXCEEDED",
    `The run needs more than its 4 GiB of working memory. ${NEED_LESS}`,
  );
}

function deviceIsFull(cause?: unknown): DualmeansError {
  return new DualmeansError(
    "LIMIT_EXCEEDED",
    `The system has no more memory for this run. ${NEED_LESS}`,
    { cause },
  );
}
