// Writes the chunks that hyparquet-writer would not, or only value by value.

import type {
  ColumnChunk,
  ColumnMetaData,
} from "../../../base/deps/hyparquet.ts";
import {
  type writeColumn,
  writeDataPageV2,
} from "../../../base/deps/hyparquet_writer.ts";
import { countOf } from "../pages/buffers.ts";

export type Encoding = Parameters<typeof writeColumn>[0];

export const PAGE_BYTES = 1024 * 1024;

/** Describes the pages from `start` on, which take `size` bytes unpacked. */
export function chunkFrom(
  { writer, column, pageData }: Encoding,
  start: number,
  size: number,
  details: Partial<ColumnMetaData>,
): ColumnChunk {
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: column.element.type!,
      encodings: ["PLAIN"],
      path_in_schema: column.schemaPath.slice(1).map(({ name }) => name),
      codec: column.codec,
      num_values: BigInt(pageData.definitionLevels.length),
      total_uncompressed_size: BigInt(size),
      total_compressed_size: BigInt(writer.offset - start),
      data_page_offset: BigInt(start),
      ...details,
    },
  };
}

/** NaN is left out of the bounds, and a bound of zero covers both its signs. */
function statisticsOf(
  floats: Float32Array | Float64Array,
  slots: number,
): ColumnMetaData["statistics"] & { nan_count: bigint } {
  let min = Infinity, max = -Infinity, nans = 0;
  for (let i = 0; i < floats.length; i++) {
    const value = floats[i];
    if (value < min) min = value;
    if (value > max) max = value;
    if (Number.isNaN(value)) nans++;
  }
  return {
    ...min <= max && { min_value: min || -0, max_value: max || 0 },
    null_count: BigInt(slots - floats.length),
    nan_count: BigInt(nans),
  };
}

/**
 * The library is given the floats of each page as one string of bytes, which it
 * copies at once. Empty `repetitions` mean that each slot is a row.
 */
export function writeFloats(
  encoding: Encoding,
  floats: Float32Array | Float64Array,
  definitions: Uint8Array,
  repetitions: Uint8Array,
): ColumnChunk {
  const { writer, column, pageData: { maxDefinitionLevel } } = encoding;
  const slots = definitions.length, width = floats.BYTES_PER_ELEMENT;
  const rowLevels = repetitions.length > 0
    ? repetitions
    : new Uint8Array(slots);
  const start = writer.offset;
  let size = 0, at = floats.byteOffset;
  for (let from = 0, to; from < slots; from = to) {
    to = rowLevels.indexOf(0, from + PAGE_BYTES / width);
    if (to < 0) to = slots;
    const levels = definitions.subarray(from, to);
    const length = width *
      (floats.length === slots
        ? to - from
        : countOf(levels, maxDefinitionLevel));
    size += writeDataPageV2({
      writer,
      column: {
        ...column,
        element: {
          name: "",
          type: "FIXED_LEN_BYTE_ARRAY",
          type_length: length || width,
        },
      },
      encoding: "PLAIN",
      pageData: {
        values: length > 0 ? [new Uint8Array(floats.buffer, at, length)] : [],
        definitionLevels: levels as unknown as number[],
        repetitionLevels: rowLevels.subarray(from, to) as unknown as number[],
        maxDefinitionLevel,
      },
    });
    at += length;
  }
  const statistics = column.stats ? statisticsOf(floats, slots) : undefined;
  return chunkFrom(encoding, start, size, { statistics });
}
