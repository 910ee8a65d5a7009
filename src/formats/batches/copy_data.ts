import { Data } from "../../base/deps/arrow.ts";

/** Not `slice` for bytes, since that of a Node buffer makes no copy. */
function copyOf<T extends { slice(): unknown } | undefined>(array: T): T {
  const copy = array instanceof Uint8Array
    ? new Uint8Array(array)
    : array?.slice();
  return copy as T;
}

/** Readers reuse their buffers, though not those of dictionaries. */
export function copyData(data: Data): Data {
  const { valueOffsets, values, nullBitmap, typeIds } = data;
  return new Data(
    data.type,
    data.offset,
    data.length,
    data.nullCount,
    [copyOf(valueOffsets), copyOf(values), copyOf(nullBitmap), copyOf(typeIds)],
    data.children.map(copyData),
    data.dictionary,
    data.variadicBuffers.map(copyOf),
  );
}
