import type { RecordBatch } from "../base/deps/arrow.ts";
import type { FitOptions } from "../base/types/options.ts";
import type { BatchLike } from "../base/types/source.ts";
import { centersToBatch } from "../formats/model/centers_batch.ts";
import { fit } from "./fit.ts";
import { resolveOptions } from "./options/fit_options.ts";

/** Passes items one at a time. A `put` resolves when the taker is done with it. */
class Handover<Item> {
  #next = Promise.withResolvers<{ item: Item; done: () => void } | null>();

  put(item: Item): Promise<void> {
    return new Promise((done) => this.#next.resolve({ item, done }));
  }

  end(): void {
    this.#next.resolve(null);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    for (let offer; (offer = await this.#next.promise);) {
      this.#next = Promise.withResolvers();
      yield offer.item;
      offer.done();
    }
  }
}

/**
 * A stock TransformStream hears of no cancellation once its input has closed,
 * which is when the solving happens. So this one has two ends of its own.
 */
class KMeansStream extends TransformStream<BatchLike, RecordBatch> {
  readonly #readable: ReadableStream<RecordBatch>;
  readonly #writable: WritableStream<BatchLike>;

  constructor(options: FitOptions) {
    super();
    const controller = new AbortController();
    const signal = options.signal
      ? AbortSignal.any([controller.signal, options.signal])
      : controller.signal;
    const batches = new Handover<BatchLike>();
    let output: ReadableStreamDefaultController<RecordBatch>;
    let input: WritableStreamDefaultController;
    let rejectWrite: ((reason: unknown) => void) | undefined;
    const fail = (): void => {
      output.error(signal.reason);
      input.error(signal.reason);
      rejectWrite?.(signal.reason);
      batches.end();
    };
    // Started by the first batch, so that a stream never used holds no worker.
    let fitting: Promise<void> | undefined;
    const start = () =>
      fitting ??= fit(batches, { ...options, signal }).then((model) => {
        output.enqueue(centersToBatch(model));
        output.close();
        signal.removeEventListener("abort", fail);
      }).catch((error) => controller.abort(error));

    this.#readable = new ReadableStream({
      start: (stream) => void (output = stream),
      cancel: (reason) => controller.abort(reason),
    });
    this.#writable = new WritableStream({
      start(stream) {
        input = stream;
        // A sink's `abort` would wait for the write or the close under way. The
        // delay lets the stream take note of the abort, which then resolves.
        stream.signal.addEventListener(
          "abort",
          () => queueMicrotask(() => controller.abort(stream.signal.reason)),
        );
      },
      write: (batch) =>
        new Promise((resolve, reject) => {
          rejectWrite = reject;
          start();
          batches.put(batch).then(resolve);
        }),
      async close() {
        batches.end();
        await start();
        signal.throwIfAborted();
      },
    });
    if (signal.aborted) fail();
    else signal.addEventListener("abort", fail);
  }

  override get readable(): ReadableStream<RecordBatch> {
    return this.#readable;
  }

  override get writable(): WritableStream<BatchLike> {
    return this.#writable;
  }
}

/**
 * A stream transform that reads record batches once, and emits one batch of
 * centers when they end. Bad options throw at once.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { kmeans, rowsToBatches } from "../../mod.ts";
 *
 * const centers = ReadableStream.from([{ x: 0 }, { x: 2 }, { x: 9 }])
 *   .pipeThrough(rowsToBatches())
 *   .pipeThrough(kmeans({ k: 2 }));
 * for await (const batch of centers) strictEqual(batch.numRows, 2);
 * ```
 */
export function kmeans(
  options: FitOptions,
): TransformStream<BatchLike, RecordBatch> {
  resolveOptions(options);
  return new KMeansStream(options);
}
