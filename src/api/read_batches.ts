import type { RecordBatch } from "../base/deps/arrow.ts";
import { warnOnConsole } from "../base/text/messages.ts";
import type { ByteSource } from "../base/types/source.ts";
import {
  FILE_STREAMS,
  type FileRows,
  type FileStream,
} from "../formats/file_streams.ts";
import { checkByteSources, checkReadOptions } from "./options/read_options.ts";

/** Options of `readBatches`. The format itself is told from the content. */
export interface ReadOptions {
  /** For CSV: one ASCII character. A space stands for any run. Default: detected. */
  readonly delimiter?: string;
  /** The decimal mark of numbers in text. Default: detected. */
  readonly decimal?: "." | ",";
  /** The line with the column names, counted from 1. Default: detected. */
  readonly header?: number | "none";
  /** Columns of CSV, JSON or a workbook that stay text, whatever they hold. */
  readonly text?: readonly string[];
  /** Receives each warning. Default: that of the call that reads, or `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/**
 * Reads a file, a folder or a list of them as a stream of record batches. It
 * takes every format that the command does, plain or packed. Nothing is opened
 * until the stream is read; bad options throw at once.
 *
 * Pass the unread stream to `fit`, `label`, `summarize`, `verify` or `report`,
 * and they decode only the columns that they need. They can also read it again,
 * unless the source is a stream or a `Response`.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fit, readBatches } from "../../mod.ts";
 *
 * const file = new Blob(["name,x\na,0\nb,2\nc,9\n"]);
 * const model = await fit(readBatches(file), { k: 2 });
 * deepStrictEqual(model.centers, [[1], [9]]);
 * ```
 */
export function readBatches(
  source: ByteSource | readonly ByteSource[],
  options: ReadOptions = {},
): ReadableStream<RecordBatch> {
  const sources = checkByteSources(source);
  checkReadOptions(options);
  const settings = { ...options }, stopping = new AbortController();
  let files: Promise<FileRows> | undefined;
  const self: FileStream = {
    state: "unread",
    files: () =>
      files ??= import("../io/file_rows.ts")
        .then(({ fileRows }) => fileRows(sources, settings)),
  };

  async function* read(): AsyncGenerator<RecordBatch> {
    const { onWarning: warn = warnOnConsole } = settings;
    const { frameBatches } = await import(
      "../formats/batches/frame_batches.ts"
    );
    const { frames } = await self.files();
    yield* frameBatches(frames({ signal: stopping.signal, warn }), warn);
  }

  const batches = read();
  const stream = new ReadableStream<RecordBatch>({
    async pull(output) {
      self.state = "begun";
      const { done, value } = await batches.next();
      if (!done) return output.enqueue(value);
      self.state = "ended";
      output.close();
    },
    async cancel(reason) {
      if (self.state === "unread") await cancelAll(sources, reason);
      self.state = "ended";
      stopping.abort(reason);
      await batches.return(undefined);
    },
  }, { highWaterMark: 0 });
  FILE_STREAMS.set(stream, self);
  return stream;
}

/** Lets go of the caller's streams, which would otherwise hold their files open. */
function cancelAll(sources: readonly ByteSource[], reason: unknown) {
  return Promise.allSettled(sources.map((source) => {
    const { body = source } = Object(source);
    return body instanceof ReadableStream && body.cancel(reason);
  }));
}
