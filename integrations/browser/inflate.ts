// Deflate, by the port of zlib. DecompressionStream cannot serve: it refuses
// gzip of several members, as bgzip and `cat` write it.

import * as pako from "npm:pako@3.0.3";

/** zlib tells the wrapping by the size of the window. */
const WINDOW_BITS = { gzip: 31, zip: -15 };
const PIECE_BYTES = 256 * 1024;

export class Inflater {
  readonly #stream = new pako.ZStream();
  readonly #hasMembers: boolean;
  #isWhole = false;

  constructor(codec: keyof typeof WINDOW_BITS) {
    pako.zlibInflateInit2(this.#stream, WINDOW_BITS[codec]);
    this.#hasMembers = codec === "gzip";
  }

  /** What the next bytes unpack to, a piece at a time. */
  *push(packed: Uint8Array): Generator<Uint8Array> {
    const stream = this.#stream;
    stream.input = packed;
    stream.next_in = 0;
    stream.avail_in = packed.length;
    do {
      if (this.#isWhole) {
        // Zeros after a member are padding.
        if (!this.#hasMembers || !packed[stream.next_in]) return;
        pako.zlibInflateReset(stream);
      }
      if (stream.avail_out === 0) {
        stream.output = new Uint8Array(PIECE_BYTES);
        stream.next_out = 0;
        stream.avail_out = PIECE_BYTES;
      }
      const start = stream.next_out;
      const status = pako.zlibInflate(stream, pako.Z_NO_FLUSH);
      if (status < 0 && status !== pako.Z_BUF_ERROR) {
        throw new Error(stream.msg);
      }
      this.#isWhole = status === pako.Z_STREAM_END;
      if (stream.next_out > start) {
        yield stream.output.subarray(start, stream.next_out);
      }
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }

  end(): void {
    if (!this.#isWhole) throw new Error("unexpected end of file");
  }
}
