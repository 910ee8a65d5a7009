import type { Piece } from "../frames/row_writer.ts";

const encoder = new TextEncoder();

/** The piece in a buffer of its own, which no writer will use again. */
export function ownedBytes(piece: Piece): Uint8Array<ArrayBuffer> {
  return typeof piece === "string"
    ? encoder.encode(piece)
    : new Uint8Array(piece);
}
