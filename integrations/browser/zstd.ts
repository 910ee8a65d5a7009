// Zstandard in JavaScript, for runtimes that have no decoder.

import { DualmeansError } from "../../src/base/errors.ts";
import { viewOf } from "../../src/formats/bytes/byte_reader.ts";
import { gather, type Limit } from "./gather.ts";
import { Decompress } from "npm:fzstd@0.1.1";
import xxhash from "npm:xxhash-wasm@1.1.0";

const IS_ONE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
/** fzstd misreads references that reach further back. */
const MAX_WINDOW_BYTES = 2 ** 25;
/** Bounds what one step unpacks to, since 4 bytes can stand for 128 KiB. */
const STEP_BYTES = 2048;

/** How far back the frame that starts with `head` may refer. */
function windowOf(head: Uint8Array): number {
  const descriptor = head[4], view = viewOf(head);
  if (!(descriptor & IS_ONE_SEGMENT)) {
    return 2 ** (10 + (head[5] >> 3)) * (1 + (head[5] & 7) / 8);
  }
  const sizeAt = 5 + [0, 1, 2, 4][descriptor & 3];
  if (descriptor >> 6 < 2) return 2 ** 17;
  return descriptor >> 6 === 2
    ? view.getUint32(sizeAt, true)
    : Number(view.getBigUint64(sizeAt, true));
}

class Decoder {
  readonly #pieces: Uint8Array[] = [];
  readonly #inner = new Decompress((piece) => void this.#pieces.push(piece));

  constructor(head: Uint8Array) {
    if (viewOf(head).getUint32(0) !== 0x28b52ffd) throw new Error("no frame");
    if (windowOf(head) <= MAX_WINDOW_BYTES) return;
    throw new DualmeansError(
      "UNSUPPORTED_INPUT",
      "The zstd data has a window of over 32 MiB, which cannot be read here. " +
        "Pack it again without --long or --ultra.",
    );
  }

  *push(packed: Uint8Array): Generator<Uint8Array> {
    for (let at = 0; at < packed.length; at += STEP_BYTES) {
      this.#inner.push(packed.subarray(at, at + STEP_BYTES));
      yield* this.#pieces.splice(0);
    }
  }

  *end(): Generator<Uint8Array> {
    this.#inner.push(new Uint8Array(0), true);
    yield* this.#pieces.splice(0);
  }
}

/** As that of node:zlib, but it does not look at a checksum. */
export function zstdDecompressSync(
  packed: Uint8Array,
  limit: Limit,
): Uint8Array {
  const decoder = new Decoder(packed);
  function* pieces(): Generator<Uint8Array> {
    yield* decoder.push(packed);
    yield* decoder.end();
  }
  return gather(pieces(), limit);
}

/** Unpacks one frame, whose header is in its first chunk and checksum in its last. */
export async function* unzstdFrame(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  // fzstd skips the checksum.
  const hash = (await xxhash()).create64();
  function* hashed(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const piece of pieces) {
      hash.update(piece);
      if (piece.length > 0) yield piece;
    }
  }
  let decoder: Decoder | undefined, hasChecksum = false, checksum = 0;
  for await (const chunk of chunks) {
    if (!decoder) hasChecksum = (chunk[4] & HAS_CHECKSUM) !== 0;
    decoder ??= new Decoder(chunk);
    if (hasChecksum) checksum = viewOf(chunk).getUint32(chunk.length - 4, true);
    yield* hashed(decoder.push(chunk));
  }
  yield* hashed(decoder?.end() ?? []);
  if (hasChecksum && BigInt.asUintN(32, hash.digest()) !== BigInt(checksum)) {
    throw new Error("the checksum fails");
  }
}
