// Encodes Arrow columns as a Parquet file, one row group at a time.

import type { Data, Field } from "../../../base/deps/arrow.ts";
import type { RowGroup } from "../../../base/deps/hyparquet.ts";
import {
  ByteWriter,
  writeMetadata,
} from "../../../base/deps/hyparquet_writer.ts";
import { keyValues } from "./key_values.ts";
import type { LeafWriter } from "./leaf_writer.ts";
import { Plan } from "./plan.ts";
import { shredder } from "./shred.ts";

const MAGIC = new TextEncoder().encode("PAR1");
/** A row group is held whole, since each of its columns is stored in one piece. */
const GROUP_BYTES = 32 * 1024 * 1024;
/** The first rows of a batch tell how many more fit the row group. */
const FIRST_ROWS = 256;

/** Each piece that it yields is overwritten by the next. */
export class ParquetEncoder {
  readonly #plan: Plan;
  readonly #leaves: LeafWriter[];
  readonly #keyValues: ReturnType<typeof keyValues>;
  readonly #writer = new ByteWriter();
  readonly #groups: RowGroup[] = [];
  #rows = 0;

  constructor(fields: readonly Field[], metadata: ReadonlyMap<string, string>) {
    this.#plan = new Plan(fields);
    this.#leaves = this.#plan.columns.flatMap(({ leaves }) => leaves);
    this.#keyValues = keyValues(fields, metadata);
    this.#writer.appendBytes(MAGIC);
  }

  /** Takes equally long columns, one per field. */
  *add(columns: readonly Data[]): Generator<Uint8Array> {
    const open = () =>
      this.#plan.columns.map((it, i) => shredder(it, columns[i]));
    const length = columns.at(0)?.length ?? 0;
    let emits: ReturnType<typeof open> | undefined;
    for (let start = 0, step = FIRST_ROWS; start < length;) {
      const end = Math.min(length, start + step);
      for (const emit of emits ??= open()) emit(start, end, 0);
      this.#rows += end - start;
      start = end;
      const size = this.#leaves.reduce((sum, leaf) => sum + leaf.size, 0);
      step = Math.ceil(this.#rows * (GROUP_BYTES - size) / size);
      if (size < GROUP_BYTES) continue;
      yield* this.#flush();
      [emits, step] = [undefined, FIRST_ROWS];
    }
  }

  *end(): Generator<Uint8Array> {
    if (this.#rows > 0) yield* this.#flush();
    writeMetadata(this.#writer, {
      version: 2,
      created_by: "dualmeans",
      schema: this.#plan.elements,
      num_rows: this.#groups.reduce((sum, { num_rows }) => sum + num_rows, 0n),
      row_groups: this.#groups,
      key_value_metadata: this.#keyValues,
      metadata_length: 0,
    });
    this.#writer.appendBytes(MAGIC);
    yield this.#drain();
  }

  *#flush(): Generator<Uint8Array> {
    const group: RowGroup = {
      columns: [],
      num_rows: BigInt(this.#rows),
      total_byte_size: 0n,
    };
    for (const leaf of this.#leaves) {
      const chunk = leaf.flush(this.#writer);
      group.columns.push(chunk);
      group.total_byte_size += chunk.meta_data!.total_uncompressed_size;
      yield this.#drain();
    }
    this.#groups.push(group);
    this.#rows = 0;
  }

  #drain(): Uint8Array {
    const bytes = this.#writer.getBytes();
    this.#writer.index = 0;
    return bytes;
  }
}
