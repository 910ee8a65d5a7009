import type { FeatureChunk, NumberArray } from "../base/types/chunk.ts";

function copyColumn(
  to: Float32Array | Float64Array,
  offset: number,
  stride: number,
  from: NumberArray,
  start: number,
  end: number,
): void {
  for (let i = start, at = offset; i < end; i++, at += stride) to[at] = from[i];
}

/** Writes `rows` rows of a chunk, from `start` on, to `out` in row-major order. */
export function copyRows(
  { layout: { features, dims }, values }: FeatureChunk,
  start: number,
  rows: number,
  out: Float32Array | Float64Array,
): void {
  if (features.length === 1) {
    out.set(values[0].subarray(start * dims, (start + rows) * dims));
    return;
  }
  let offset = 0;
  features.forEach(({ width }, feature) => {
    const from = values[feature];
    if (width === 1) copyColumn(out, offset, dims, from, start, start + rows);
    else {
      for (let row = 0; row < rows; row++) {
        const first = (start + row) * width;
        copyColumn(out, row * dims + offset, 1, from, first, first + width);
      }
    }
    offset += width;
  });
}
