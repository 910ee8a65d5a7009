// Writes rows as Parquet, with the types of the input's columns.

import { DataType, Field } from "../../base/deps/arrow.ts";
import { DualmeansError } from "../../base/errors.ts";
import { damaged, messageOf, quote } from "../../base/text/messages.ts";
import type { Labels } from "../../base/types/labels.ts";
import { labelColumns } from "../arrow/label_columns.ts";
import {
  type ColumnSource,
  keptMetadata,
  type TypedColumn,
} from "../arrow/typed_frame.ts";
import { fieldType } from "../arrow/types.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import {
  type Layout,
  refuseChange,
  type RowWriter,
} from "../frames/row_writer.ts";
import { ParquetEncoder } from "./write/encoder.ts";

export class ParquetWriter implements RowWriter {
  readonly #layout: Layout;
  readonly #columns: ColumnSource;
  #fields: readonly Field[] = [];
  #encoder: ParquetEncoder | undefined;

  constructor(layout: Layout, columns: ColumnSource) {
    this.#layout = layout;
    this.#columns = columns;
  }

  async *write(frame: InputFrame, labels?: Labels): AsyncGenerator<Uint8Array> {
    const added = labelColumns(this.#layout.added, labels)
      .map(([name, data]) => [new Field(name, data.type, true), data] as const);
    const columns = [...await this.#columns.of(frame), ...added];
    try {
      if (!this.#encoder) {
        this.#fields = columns.map(([field]) => field);
        const metadata = keptMetadata(frame, labels !== undefined);
        this.#encoder = new ParquetEncoder(this.#fields, metadata);
      }
      columns.forEach((column, i) =>
        this.#check(column, this.#fields[i], frame.origin)
      );
      yield* this.#encoder.add(columns.map(([, data]) => data));
    } catch (error) {
      if (error instanceof DualmeansError) throw error;
      throw damaged(
        frame.origin,
        `a column is damaged (${messageOf(error)})`,
        error,
      );
    }
  }

  end(): Iterable<Uint8Array> {
    return this.#encoder!.end();
  }

  #check([field]: TypedColumn, known: Field, origin: string): void {
    if (field === known || DataType.isNull(field.type)) return;
    if (fieldType(field, true) === fieldType(known, true)) return;
    refuseChange(
      `${origin} has ${quote(field.name)} as ${fieldType(field)} where ` +
        `${this.#layout.first.origin} has it as ${fieldType(known)}`,
      "write each input on its own, or write CSV or JSON",
    );
  }
}
