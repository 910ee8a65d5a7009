import type { Certificate } from "../base/types/certificate.ts";
import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Weighted } from "./arithmetic.ts";
import { demand } from "./refusal.ts";

export const OTHER_DATA = "Pass the input that was fitted, in the same order";

/** The Earth's mean radius in km. */
const RADIUS = 6371.0088;

function onGlobe([latitude, longitude]: number[]): number[] {
  const north = latitude * (Math.PI / 180);
  const east = (longitude === -180 ? 180 : longitude) * (Math.PI / 180);
  const fromAxis = Math.abs(latitude) === 90 ? 0 : RADIUS * Math.cos(north);
  return [
    fromAxis * Math.cos(east),
    fromAxis * Math.sin(east),
    RADIUS * Math.sin(north),
  ];
}

/** The coordinates that the chunk's rows have in the certificate's space. */
export function dimsOf(
  { layout }: FeatureChunk,
  { space }: Certificate,
): number {
  const { metric, means, categories = [] } = space;
  demand(
    (means?.length ?? layout.dims) === layout.dims &&
      (layout.categorical?.length ?? 0) === categories.length &&
      (metric !== "geo" || (layout.dims === 2 && categories.length === 0)),
    `it is not for rows of ${layout.dims} numbers`,
    OTHER_DATA,
  );
  return metric === "geo" ? 3 : layout.dims + categories.flat().length;
}

/** The chunk's rows that count, as points that are not yet scaled. */
export function* rowsOf(
  chunk: FeatureChunk,
  { missing, space }: Certificate,
): Generator<Weighted> {
  for (let row = 0; row < chunk.rows; row++) {
    const x: number[] = [], w = chunk.weights?.[row] ?? 1;
    chunk.layout.features.forEach(({ width }, f) => {
      for (let i = 0; i < width; i++) x.push(chunk.values[f][row * width + i]);
    });
    space.means?.forEach((mean, i) => {
      if (!Number.isFinite(x[i])) x[i] = mean;
    });
    const isFinite = x.every(Number.isFinite);
    if (isFinite && w === 0) continue;
    const squares = space.metric === "cosine"
      ? x.reduce((sum, value) => sum + value * value, 0)
      : 1;
    const isMissing = !isFinite || squares < 1e-280;
    if (isMissing && missing === "skip") continue;
    if (isMissing || !(w > 0 && w < Infinity)) {
      demand(false, `${chunk.locate(row)} has an unusable value`, OTHER_DATA);
    }
    const length = Math.sqrt(squares);
    const point = space.metric === "geo"
      ? onGlobe(x)
      : x.map((value) => value / length);
    space.categories?.forEach((known, c) => {
      const { codes, categories } = chunk.categorical![c];
      const own = known.indexOf(categories[codes[row]]);
      demand(own >= 0, "it is for other categories", OTHER_DATA);
      for (let i = 0; i < known.length; i++) point.push(i === own ? 1 : 0);
    });
    // Adding 0 turns −0 into 0.
    yield { x: point.map((value) => value + 0), w };
  }
}

const bytes = new DataView(new ArrayBuffer(8));

/** Folds a float64 into a 32-bit hash, low word first. */
export function fold(hash: number, value: number): number {
  bytes.setFloat64(0, value, true);
  for (let at = 0; at < 8; at += 4) {
    const product = Math.imul(hash ^ bytes.getInt32(at, true), 0x9e3779b1);
    hash = (product ^ product >>> 15) >>> 0;
  }
  return hash;
}
