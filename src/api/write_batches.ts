import type { BatchLike } from "../base/types/source.ts";
import type { Piece } from "../formats/frames/row_writer.ts";
import { BatchEncoder } from "../formats/output/batch_encoder.ts";
import {
  WRITE_FORMATS,
  type WriteFormat,
} from "../formats/output/open_writer.ts";
import { ownedBytes } from "../formats/output/owned_bytes.ts";
import { checkChoice, checkOptionNames } from "./options/checks.ts";

export type { WriteFormat };

/** Options of `writeBatches`. */
export interface WriteBatchesOptions {
  /** The format to write. `json` is JSON Lines: one object per row. */
  readonly format: WriteFormat;
}

type Bytes = Uint8Array<ArrayBuffer>;

/**
 * A stock TransformStream queues all that one batch gives, however large. This
 * one has two ends of its own, and waits for its reader after each chunk.
 */
class EncodingStream extends TransformStream<BatchLike, Bytes> {
  readonly #readable: ReadableStream<Bytes>;
  readonly #writable: WritableStream<BatchLike>;

  constructor(encoder: BatchEncoder) {
    super();
    let output: TransformStreamDefaultController<Bytes>;
    const chunks = new TransformStream<Bytes, Bytes>({
      start: (stream) => void (output = stream),
    });
    const sink = chunks.writable.getWriter();
    const send = async (pieces: AsyncIterable<Piece>): Promise<void> => {
      try {
        for await (const piece of pieces) {
          if (piece.length > 0) await sink.write(ownedBytes(piece));
        }
      } catch (error) {
        output.error(error);
        throw error;
      }
    };
    this.#readable = chunks.readable;
    this.#writable = new WritableStream({
      start: (input) => void sink.closed.catch((reason) => input.error(reason)),
      write: (batch) => send(encoder.add(batch)),
      close: () => send(encoder.end()).then(() => sink.close()),
      abort: (reason) => output.error(reason),
    });
  }

  override get readable(): ReadableStream<Bytes> {
    return this.#readable;
  }

  override get writable(): WritableStream<BatchLike> {
    return this.#writable;
  }
}

/**
 * A stream transform from record batches, of any version of apache-arrow, to the
 * bytes of one file. Each chunk is the reader's to keep. Arrow and Parquet keep
 * the schema metadata, so the batch of `kmeans` becomes a file that `readModel`
 * opens. Without any batch, they have no columns, and CSV and JSON have no
 * bytes. Bad options throw at once.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { rowsToBatches, writeBatches } from "../../mod.ts";
 *
 * const bytes = ReadableStream.from([{ name: "a", x: 1.5 }, { name: "b", x: 2 }])
 *   .pipeThrough(rowsToBatches())
 *   .pipeThrough(writeBatches({ format: "csv" }));
 * strictEqual(await new Response(bytes).text(), "name,x\na,1.5\nb,2\n");
 * ```
 */
export function writeBatches(
  options: WriteBatchesOptions,
): TransformStream<BatchLike, Uint8Array<ArrayBuffer>> {
  checkOptionNames(options, ["format"], '{ format: "arrow" }');
  checkChoice("format", options.format, WRITE_FORMATS);
  return new EncodingStream(new BatchEncoder(options.format));
}
