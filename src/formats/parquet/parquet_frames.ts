// Reads Parquet as frames, one per row group, and only the columns asked for.

import {
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type RowGroup,
} from "../../base/deps/hyparquet.ts";
import { compressors } from "../../base/deps/hyparquet_compressors.ts";
import { checkLimit, decoding, quote } from "../../base/text/messages.ts";
import { locateRows } from "../../base/types/frame.ts";
import { type RandomAccess, startsWith } from "../bytes/byte_reader.ts";
import { misplacedFooter, readFooter } from "../bytes/footer.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { MAX_COLUMN_VALUES, MAX_MESSAGE_BYTES } from "../frames/limits.ts";
import { packLists } from "../frames/vectors.ts";
import { parquetColumns, withoutConversions } from "./columns.ts";

const MAGIC = "PAR1";

const toNumber = (value: unknown) => value == null ? NaN : Number(value);

/** The file as hyparquet reads it, which may ask for several ranges at once. */
function toAsyncBuffer(file: RandomAccess) {
  let queue: Promise<unknown> = Promise.resolve();
  const read = async (start: number, end: number) => {
    if (!(start >= 0 && start <= end && end <= file.size)) {
      throw new Error("it lies outside the file");
    }
    const bytes = new Uint8Array(end - start);
    await file.readAt(start, bytes);
    return bytes.buffer;
  };
  return {
    byteLength: file.size,
    slice(start: number, end = file.size): Promise<ArrayBuffer> {
      const result = queue.then(() => read(start, end));
      queue = result.catch(() => {});
      return result;
    },
  };
}

async function readColumn(
  file: RandomAccess,
  metadata: FileMetaData,
  group: RowGroup,
  name: string,
): Promise<ArrayLike<unknown>[]> {
  const columns = group.columns.filter(({ meta_data }) =>
    meta_data?.path_in_schema[0] === name
  );
  const remedy = "write smaller row groups";
  for (const { meta_data } of columns) {
    const where = `${quote(name)} in one row group`;
    const size = Number(meta_data!.total_uncompressed_size);
    checkLimit(`the size of ${where}`, size, MAX_MESSAGE_BYTES, remedy);
    const count = Number(meta_data!.num_values);
    checkLimit(`the length of ${where}`, count, MAX_COLUMN_VALUES, remedy);
  }
  const { num_rows } = group;
  const parts: ArrayLike<unknown>[] = [];
  await parquetRead({
    file: toAsyncBuffer(file),
    // hyparquet plans over all that it is shown, on every call.
    metadata: { ...metadata, num_rows, row_groups: [{ ...group, columns }] },
    columns: [name],
    compressors,
    utf8: false,
    parsers: { timestampFromNanoseconds: (nanoseconds) => nanoseconds },
    onChunk: ({ columnData }) => parts.push(columnData),
  });
  const rows = parts.reduce((sum, part) => sum + part.length, 0);
  if (rows !== Number(num_rows)) throw new Error(`${rows} of ${num_rows} rows`);
  return parts;
}

function joinScalars(parts: ArrayLike<unknown>[], rows: number): Float64Array {
  const values = new Float64Array(rows);
  let at = 0;
  for (const part of parts) {
    if (part instanceof Float64Array || part instanceof Float32Array) {
      values.set(part, at);
    } else {
      for (let i = 0; i < part.length; i++) values[at + i] = toNumber(part[i]);
    }
    at += part.length;
  }
  return values;
}

/** Where the pages, indexes and filters that the footer lists come to an end. */
function contentEnd({ row_groups }: FileMetaData): number {
  let last = 0;
  for (const chunk of row_groups.flatMap(({ columns }) => columns)) {
    const meta = chunk.meta_data;
    const pages = meta?.dictionary_page_offset || meta?.data_page_offset;
    for (
      const [start = 0, length = 0] of [
        [pages, meta?.total_compressed_size],
        [meta?.bloom_filter_offset, meta?.bloom_filter_length],
        [chunk.column_index_offset, chunk.column_index_length],
        [chunk.offset_index_offset, chunk.offset_index_length],
      ]
    ) last = Math.max(last, Number(start) + Number(length));
  }
  return last;
}

/** In files joined end to end, the last footer points into the first file. */
async function isJoined(file: RandomAccess, unlistedBytes: number) {
  if (unlistedBytes < 8) return false;
  const seam = new Uint8Array(8);
  await file.readAt(unlistedBytes - 4, seam);
  return startsWith(seam, MAGIC + MAGIC);
}

export async function* parquetFrames(
  file: RandomAccess,
  origin: string,
): AsyncGenerator<InputFrame> {
  const footer = await readFooter(file, origin, MAGIC);
  const { metadata, columns } = await decoding(origin, "its footer", () => {
    const metadata = parquetMetadata(footer.bytes.buffer);
    return { metadata, columns: parquetColumns(metadata) };
  });
  if (await isJoined(file, footer.start - contentEnd(metadata))) {
    throw misplacedFooter(origin);
  }
  const fields = parquetSchema(metadata).children;
  const physical = withoutConversions(metadata);
  const groups = metadata.row_groups.length > 0 ? metadata.row_groups : [null];
  let rowsBefore = 0;
  for (const group of groups) {
    const rows = Number(group?.num_rows ?? 0);
    const locate = locateRows(origin, rowsBefore);
    const where = `in the row group at row ${rowsBefore + 1}`;
    rowsBefore += rows;
    const parts = (column: number, schema: FileMetaData) => {
      const { name } = columns[column];
      const read = () => rows > 0 ? readColumn(file, schema, group!, name) : [];
      return decoding(origin, `column ${quote(name)} ${where}`, read);
    };
    // Embeddings take most of the time, and need no conversion.
    let floatLists: { column: number; lists: unknown[] } | undefined;
    const numbers = async (column: number, width: number) => {
      const { name, kind, type } = columns[column];
      const values = await parts(column, metadata);
      if (kind !== "vector") return joinScalars(values, rows);
      const lists = (values as (unknown[] | null)[][]).flat();
      if (/<(FLOAT|DOUBLE)>/.test(type)) floatLists = { column, lists };
      return packLists({ name, locate }, lists, width, toNumber);
    };
    const stored = async (column: number) =>
      floatLists?.column === column
        ? floatLists.lists
        : (await parts(column, physical)).flatMap((part) => Array.from(part));
    const data = async (column: number) => {
      const { parquetData } = await import("./parquet_data.ts");
      return parquetData(await stored(column), fields[column], origin);
    };
    const cells = async (column: number) => {
      const { arrowCells } = await import("../arrow/arrow_cells.ts");
      return arrowCells(await data(column));
    };
    const format = "parquet";
    yield { format, origin, columns, rows, locate, numbers, data, cells };
  }
}
