/** The option by which node:zlib bounds what it unpacks. */
export interface Limit {
  readonly maxOutputLength: number;
}

/** Joins the pieces, and stops as soon as they pass the limit. */
export function gather(
  pieces: Iterable<Uint8Array>,
  { maxOutputLength }: Limit,
): Uint8Array {
  const held: Uint8Array[] = [];
  let length = 0;
  for (const piece of pieces) {
    length += piece.length;
    if (length > maxOutputLength) throw new Error("more bytes than declared");
    held.push(piece);
  }
  const bytes = new Uint8Array(length);
  for (const piece of held.reverse()) bytes.set(piece, length -= piece.length);
  return bytes;
}
