// Async generators queue `return()` behind a pending `next()`, so on their own
// they cannot give up on a stalled read.

import { DualmeansError } from "./errors.ts";

/** Settles as the promise does, or rejects as soon as the signal fires. */
export function orAbort<T>(
  promise: T | PromiseLike<T>,
  signal: AbortSignal,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    Promise.resolve(promise).then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Whether the value is a web stream, from whichever realm. */
export function isStream(value: object): value is ReadableStream<unknown> {
  return "getReader" in value && typeof value.getReader === "function";
}

interface Cursor<T> {
  next(): Promise<IteratorResult<T, unknown>>;
  cancel(reason: unknown): unknown;
  release?(): void;
}

/** Streams that have been read. Once unlocked, they would pass for empty ones. */
const spent = new WeakSet<object>();

function streamCursor<T>(stream: ReadableStream<T>): Cursor<T> {
  if (spent.has(stream)) {
    throw new DualmeansError(
      "INVALID_SOURCE",
      "The source is a stream that was read before. Open a new one.",
    );
  }
  // A stream's own iterator waits for the pending read; its reader does not.
  const reader = stream.getReader();
  spent.add(stream);
  return {
    next: () => reader.read() as Promise<IteratorResult<T, unknown>>,
    cancel: (reason) => reader.cancel(reason),
    release: () => reader.releaseLock(),
  };
}

function openCursor<T>(source: ReadableStream<T> | AsyncIterable<T>) {
  if (isStream(source)) return streamCursor(source as ReadableStream<T>);
  const iterator = source[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    cancel: () => iterator.return?.(),
  } as Cursor<T>;
}

/**
 * Reads the source to its end, or cancels it when the signal fires. Either way a
 * stream is left unlocked.
 */
export async function* untilAborted<T>(
  source: ReadableStream<T> | AsyncIterable<T>,
  signal: AbortSignal,
): AsyncGenerator<T> {
  const cursor = openCursor(source);
  let isOpen = true;
  let interrupt: ((reason: unknown) => void) | undefined;
  const cancel = () => {
    interrupt?.(signal.reason);
    if (!isOpen) return;
    isOpen = false;
    // Not awaited, since it may stall too; its failure would hide the cause.
    (async () => await cursor.cancel(signal.reason))().catch(() => {});
    cursor.release?.();
  };
  signal.addEventListener("abort", cancel);
  try {
    while (true) {
      signal.throwIfAborted();
      // One listener for the whole read, as a source may yield single rows.
      const result = await new Promise<IteratorResult<T, unknown>>(
        (resolve, reject) => {
          interrupt = reject;
          Promise.resolve(cursor.next()).then(resolve, reject);
        },
      );
      if (result.done) break;
      yield result.value;
    }
    isOpen = false;
    cursor.release?.();
  } finally {
    signal.removeEventListener("abort", cancel);
    cancel();
  }
}

/** Gives the generator a signal that fires on `return()` as well. */
export function abortOnReturn<T>(
  outer: AbortSignal,
  start: (signal: AbortSignal) => AsyncGenerator<T>,
): AsyncIterable<T> {
  return {
    [Symbol.asyncIterator]() {
      const controller = new AbortController();
      const forward = () => controller.abort(outer.reason);
      if (outer.aborted) forward();
      outer.addEventListener("abort", forward, { signal: controller.signal });
      const generator = start(controller.signal);
      let hasStarted = false;
      let hasReturned = false;
      return {
        async next() {
          hasStarted = true;
          try {
            const result = await generator.next();
            if (result.done) outer.removeEventListener("abort", forward);
            return result;
          } catch (error) {
            outer.removeEventListener("abort", forward);
            if (hasReturned) return { done: true, value: undefined };
            throw error;
          }
        },
        return() {
          hasReturned = true;
          controller.abort();
          // A generator that never started would not get to cancel its source.
          if (!hasStarted) generator.next().catch(() => {});
          return generator.return(undefined);
        },
      };
    },
  };
}
