// Stands in for src/formats/parquet/pages/brotli.ts.

import { gather, type Limit } from "./gather.ts";
import {
  BrotliStreamResultCode,
  DecompressStream,
  initSync,
} from "npm:brotli-dec-wasm@2.3.2/web";
// @ts-types="./wasm_bytes.d.ts"
import wasm from "npm:brotli-dec-wasm@2.3.2/web/bg.wasm";

const PIECE_BYTES = 1024 * 1024;

function* pieces(packed: Uint8Array): Generator<Uint8Array> {
  initSync({ module: wasm });
  using decoder = new DecompressStream();
  for (let at = 0;;) {
    using step = decoder.decompress(
      packed.subarray(at, at + PIECE_BYTES),
      PIECE_BYTES,
    );
    at += step.input_offset;
    yield step.buf;
    if (step.code === BrotliStreamResultCode.ResultSuccess) return;
    const isHungry = step.code === BrotliStreamResultCode.NeedsMoreInput;
    if (isHungry && at === packed.length) {
      throw new Error("unexpected end of file");
    }
  }
}

export function brotliDecompressSync(
  packed: Uint8Array,
  limit: Limit,
): Uint8Array {
  return gather(pieces(packed), limit);
}
