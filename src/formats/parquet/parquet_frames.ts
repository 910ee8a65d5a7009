// Reads Parquet as frames of a few megabytes, whatever the size of its row groups,
// and only the columns that are asked for.

import { type Data, DataType } from "../../base/deps/arrow.ts";
import type { RowGroup } from "../../base/deps/hyparquet.ts";
import { checkLimit, decoding, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { arrowCells } from "../arrow/arrow_cells.ts";
import { arrowFrame } from "../arrow/arrow_frame.ts";
import { nullData } from "../arrow/build_data.ts";
import { schemaColumns } from "../arrow/columns.ts";
import { isSparkVector } from "../arrow/structs.ts";
import type { TypedFrame } from "../arrow/typed_frame.ts";
import type { RandomAccess } from "../bytes/byte_reader.ts";
import { MAX_COLUMNS } from "../frames/limits.ts";
import { VARYING } from "./pages/buffers.ts";
import type { Leaf } from "./pages/data_page.ts";
import { withoutDecimals } from "./read/decimal_numbers.ts";
import { ParquetFile, type Span, spansOf } from "./read/parquet_file.ts";

const MIB = 1024 * 1024;
/** A frame's size if all its columns are decoded: per leaf, but within limits. */
const FRAME_BYTES = { perLeaf: MIB / 8, least: 8 * MIB, most: 16 * MIB };
/**
 * A wide table cannot keep all its pages, so it decodes several frames at once.
 * Larger frames would cost more memory, as each is copied on its way.
 */
const MAX_FRAMES_AT_ONCE = 5;
const MAX_FRAME_ROWS = 65_536;
/** Sparse vectors are small in the file, but are filled out with zeros. */
const MAX_SPARSE_ROWS = 512;
/** Small reads do not wait, so a signal is heard only in a pause between frames. */
const PAUSE_AFTER_MS = 50;

function rowsPerFrame(
  { columns, num_rows }: RowGroup,
  leaves: readonly Leaf[],
): number {
  let bytes = 0;
  for (const [i, { meta_data: chunk }] of columns.entries()) {
    const width = leaves[i]?.width;
    bytes += Math.max(
      Number(chunk?.num_values) * Math.max(4, width) || 0,
      width === VARYING && Number(chunk?.total_uncompressed_size) || 0,
      Number(chunk?.size_statistics?.unencoded_byte_array_data_bytes) || 0,
    );
  }
  const { perLeaf, least, most } = FRAME_BYTES;
  const size = Math.min(most, Math.max(least, perLeaf * leaves.length));
  return Math.ceil(size * Number(num_rows) / (bytes + 1));
}

/** Returns a function that makes the frame of some rows, or of none. */
function framer(file: ParquetFile, origin: string) {
  const { nodes } = file.schema, { metadata } = file;
  const schema = { fields: nodes.map(({ field }) => field), metadata };
  const fields = nodes.map(({ declared }) => declared);
  const columns: Column[] = schemaColumns(schema);
  for (const [i, column] of columns.entries()) {
    // Protocol Buffers keep tags and keys in repeated fields that are no lists.
    const { isUnmarked, field } = nodes[i];
    if (isUnmarked && DataType.isList(field.type)) {
      Object.assign(column, { standby: "fallback" });
    }
  }
  return (span: Span | null, rowsBefore: number): TypedFrame => {
    const decoded: Promise<Data>[] = [], rows = span?.rows ?? 0;
    const data = (column: number) => {
      const node = nodes[column], { name, type } = node.field;
      const part = `column ${quote(name)} in the row group at row ${
        rowsBefore - (span?.start ?? 0) + 1
      }`;
      return decoded[column] ??= decoding(
        origin,
        part,
        () => span ? file.column(node, span) : nullData(type, 0),
      );
    };
    const asNumbers = async (column: number) =>
      withoutDecimals(await data(column));
    return {
      ...arrowFrame({
        origin,
        schema,
        columns,
        rows,
        rowsBefore,
        data: asNumbers,
      }),
      format: "parquet",
      fields,
      data,
      cells: async (column) =>
        arrowCells(await data(column), fields[column], origin),
    };
  };
}

export async function* parquetFrames(
  input: RandomAccess,
  origin: string,
): AsyncGenerator<TypedFrame> {
  const file = await ParquetFile.open(input, origin), { leaves } = file.schema;
  const what = `the number of columns in ${origin}`;
  checkLimit(what, leaves.length, MAX_COLUMNS, "drop unused columns");
  const frameOf = await decoding(
    origin,
    "its schema",
    () => framer(file, origin),
  );
  const maySwell = file.schema.nodes.some(({ field }) =>
    isSparkVector(field.type)
  );
  const mostRows = maySwell ? MAX_SPARSE_ROWS : MAX_FRAME_ROWS;
  const together = Math.min(
    MAX_FRAMES_AT_ONCE,
    Math.ceil(leaves.length * FRAME_BYTES.perLeaf / FRAME_BYTES.most),
  );
  const allRows = file.groups.reduce((sum, it) => sum + Number(it.num_rows), 0);
  let rowsBefore = 0, lastPause = performance.now();
  for (const group of file.groups) {
    for (
      const span of spansOf(
        group,
        Math.min(mostRows, rowsPerFrame(group, leaves)),
        together,
      )
    ) {
      const share = (rowsBefore + span.rows) / allRows;
      yield { ...frameOf(span, rowsBefore), share };
      rowsBefore += span.rows;
      if (performance.now() - lastPause < PAUSE_AFTER_MS) continue;
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
  }
  if (rowsBefore === 0) yield frameOf(null, 0);
}
