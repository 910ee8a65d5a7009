// Recognises .fvecs, .ivecs and .bvecs, which have no signature: each vector
// is an int32 that counts its values, and then the values.

import { MAX_DIMS } from "../../base/limits.ts";
import { type ByteReader, viewOf } from "../bytes/byte_reader.ts";

/** The letter that starts the extension: float32, int32 or bytes. */
export type VecsKind = "f" | "i" | "b";

export const COUNT_BYTES = 4;

const EXTENSION = /\.([fib])vecs(\.(gz|zstd?))*$/;
const SAMPLE_VECTORS = 8;

/** Whether the first count comes again wherever a vector should start. */
function repeatsCount(sample: Uint8Array, stride: number): boolean {
  const view = viewOf(sample);
  for (let at = stride; at + COUNT_BYTES <= sample.length; at += stride) {
    if (view.getInt32(at) !== view.getInt32(0)) return false;
  }
  return sample.length === stride || sample.length >= stride + COUNT_BYTES;
}

/** Taken as float32, integers within ±2²⁹ are absurdly small, absurdly large or NaN. */
function holdsIntegers(sample: Uint8Array): boolean {
  const view = viewOf(sample);
  const count = view.getInt32(0);
  let hasValues = false;
  for (let at = 0; at + 4 <= sample.length; at += 4) {
    if (Math.abs(view.getInt32(at, true)) >= 2 ** 29) return false;
    hasValues ||= view.getInt32(at) !== 0 && view.getInt32(at) !== count;
  }
  return hasValues;
}

/** The kind that the name tells, or else the content. Null for other formats. */
export async function detectVecs(
  reader: ByteReader,
  origin: string,
): Promise<VecsKind | null> {
  const head = await reader.peek(COUNT_BYTES);
  const width = head.length < COUNT_BYTES ? 0 : viewOf(head).getInt32(0, true);
  if (width < 1 || width > MAX_DIMS) return null;
  const named = EXTENSION.exec(origin.toLowerCase());
  if (named) return named[1] as VecsKind;
  const stride = COUNT_BYTES + 4 * width;
  const sample = await reader.peek(SAMPLE_VECTORS * stride);
  if (repeatsCount(sample, COUNT_BYTES + width)) return "b";
  if (!repeatsCount(sample, stride)) return null;
  return holdsIntegers(sample) ? "i" : "f";
}
