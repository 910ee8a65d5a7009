// Reads a Parquet footer, and checks that it describes this file.

import {
  type ColumnMetaData,
  type FileMetaData,
  parquetMetadata,
  type RowGroup,
} from "../../../base/deps/hyparquet.ts";
import { DualmeansError } from "../../../base/errors.ts";
import { damaged, decoding, subject } from "../../../base/text/messages.ts";
import { type RandomAccess, startsWith } from "../../bytes/byte_reader.ts";
import { misplacedFooter, readFooter } from "../../bytes/footer.ts";
import { CODECS } from "../pages/codecs.ts";
import type { Leaf } from "../pages/data_page.ts";

const MAGIC = "PAR1";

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
  if (!(unlistedBytes >= 8)) return false;
  const seam = new Uint8Array(8);
  await file.readAt(unlistedBytes - 4, seam);
  return startsWith(seam, MAGIC + MAGIC);
}

/** The footer's content, and the position at which it starts. */
export async function readMetadata(
  file: RandomAccess,
  origin: string,
): Promise<{ metadata: FileMetaData; start: number }> {
  const { bytes, start } = await readFooter(file, origin, MAGIC);
  const [metadata, end] = await decoding(origin, "its footer", () => {
    const metadata = parquetMetadata(bytes.buffer, { geoparquet: false });
    return [metadata, contentEnd(metadata)] as const;
  });
  if (await isJoined(file, start - end)) throw misplacedFooter(origin);
  if (
    !metadata.row_groups.every(({ num_rows: n }) =>
      typeof n === "bigint" && n >= 0
    )
  ) {
    throw damaged(origin, "its footer lists an impossible row group");
  }
  return { metadata, start };
}

/** One leaf's part of a row group, if it can be read. */
export function chunkOf(
  { columns }: RowGroup,
  leaves: readonly Leaf[],
  index: number,
  origin: string,
): ColumnMetaData {
  const refuse = (fault: string, remedy: string): never => {
    const message = `${
      subject(origin)
    } cannot be read because ${fault}. ${remedy}.`;
    throw new DualmeansError("UNSUPPORTED_INPUT", message);
  };
  if (columns.length !== leaves.length) throw new Error("columns are missing");
  const { meta_data: chunk, crypto_metadata, file_path } = columns[index];
  if (crypto_metadata) refuse("it is encrypted", "Save it without encryption");
  if (file_path) refuse("its rows lie in other files", "Name those files");
  if (!chunk || chunk.type !== leaves[index].type) {
    throw new Error("its type is not that of the schema");
  }
  if (chunk.codec !== "UNCOMPRESSED" && !CODECS[chunk.codec]) {
    const codec = chunk.codec ?? "an unknown codec";
    refuse(`it is packed with ${codec}`, "Save it with Snappy or ZSTD");
  }
  return chunk;
}
