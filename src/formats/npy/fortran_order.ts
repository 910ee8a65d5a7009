// Turns an array that is stored column by column into rows.

import type { RandomAccess } from "../bytes/byte_reader.ts";
import type { NpyHeader } from "./header.ts";

/** Values are moved as integers, which keeps every bit. */
const WORDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;

/** Rows are filled this many at a time, so that they stay in the cache. */
const TILE_ROWS = 64;

/** For each stored column, its place in a row, where the last axis runs fastest. */
function placesInRow(axes: readonly number[]): number[] {
  return axes.reduce(
    (places, length) =>
      Array.from({ length }, (_, i) => places.map((at) => at * length + i))
        .flat(),
    [0],
  );
}

/** Returns a function that fills a target with the rows from `first` on. */
export function transposer(
  file: RandomAccess,
  header: NpyHeader,
  rowBytes: number,
): (target: Uint8Array, first: number) => Promise<void> {
  const [allRows, ...axes] = header.shape;
  const places = placesInRow(axes);
  const size = rowBytes / places.length;
  const wordBytes = Math.min(size, 4) as keyof typeof WORDS;
  const words = size / wordBytes, rowWords = rowBytes / wordBytes;
  const wordsOf = ({ buffer, length }: Uint8Array) =>
    new WORDS[wordBytes](buffer as ArrayBuffer, 0, length / wordBytes);
  let stored: Uint8Array | undefined;
  return async (target, first) => {
    const rows = target.length / rowBytes, run = rows * size;
    stored ??= new Uint8Array(target.length);
    for (let column = 0; column < places.length; column++) {
      await file.readAt(
        header.length + (column * allRows + first) * size,
        stored.subarray(column * run, (column + 1) * run),
      );
    }
    const source = wordsOf(stored), result = wordsOf(target);
    for (let start = 0; start < rows; start += TILE_ROWS) {
      const end = Math.min(rows, start + TILE_ROWS);
      for (let column = 0; column < places.length; column++) {
        let from = (column * rows + start) * words;
        let to = start * rowWords + places[column] * words;
        for (let row = start; row < end; row++, to += rowWords) {
          result[to] = source[from++];
          if (words === 2) result[to + 1] = source[from++];
        }
      }
    }
  };
}
