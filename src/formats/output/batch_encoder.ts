// Hands a caller's record batches to the writer of a format.

import { arrowCells } from "../arrow/arrow_cells.ts";
import { batchReader } from "../arrow/batch_frames.ts";
import { batchOf } from "../arrow/build_columns.ts";
import { schemaColumns } from "../arrow/columns.ts";
import { extendBatch } from "../arrow/extend_batch.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import type { TypedFrame } from "../arrow/typed_frame.ts";
import { fieldFor } from "../arrow/types.ts";
import { unsliced } from "../arrow/unslice.ts";
import {
  type Piece,
  refuseChange,
  type RowWriter,
} from "../frames/row_writer.ts";
import { openWriter, type WriteFormat } from "./open_writer.ts";

/** Tells one model or summary from another, and both from plain rows. */
const checksumIn = ({ metadata }: TypedFrame) =>
  metadata?.get(METADATA_KEYS.checksum);

export class BatchEncoder {
  readonly #format: WriteFormat;
  readonly #read = batchReader();
  #writer: RowWriter | undefined;
  #checksum: string | undefined;
  /** Its types may be placeholders, so they count only if no rows follow. */
  #empty: TypedFrame | undefined;

  constructor(format: WriteFormat) {
    this.#format = format;
  }

  async *add(batch: unknown): AsyncGenerator<Piece> {
    const frame = this.#frameOf(batch);
    if (frame.rows > 0) yield* this.#write(frame);
    else if (!this.#empty?.columns.length) this.#empty = frame;
  }

  async *end(): AsyncGenerator<Piece> {
    if (!this.#writer) {
      yield* this.#write(this.#empty ?? this.#frameOf(batchOf([])));
    }
    yield* this.#writer!.end();
  }

  async *#write(frame: TypedFrame): AsyncGenerator<Piece> {
    if (!this.#writer) {
      const layout = { first: frame, added: [], features: [] };
      this.#writer = await openWriter(this.#format, layout);
      this.#checksum = checksumIn(frame);
    }
    const keepsMetadata = this.#format !== "csv" && this.#format !== "json";
    if (keepsMetadata && checksumIn(frame) !== this.#checksum) {
      refuseChange(
        `A model or summary must have a file to itself, but other rows meet it at ${
          frame.locate(0)
        }`,
        "Write each on its own, or merge summaries with summarize()",
      );
    }
    yield* this.#writer.write(frame);
  }

  #frameOf(item: unknown): TypedFrame {
    const { batch, frame } = this.#read(item);
    const { schema, data: { children } } = extendBatch(batch, []);
    // apache-arrow lets a field that allows no nulls have some.
    const fields = schema.fields.map((field) => fieldFor(field, field.type));
    const columns = children.map(unsliced);
    return {
      ...frame,
      format: "batch",
      columns: frame.rows > 0 ? frame.columns : schemaColumns(batch.schema),
      fields,
      data: (i) => Promise.resolve(columns[i]),
      cells: (i) => arrowCells(columns[i], fields[i], frame.origin),
    };
  }
}
