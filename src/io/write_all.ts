/** A file, standard output or standard error. */
export interface Writer {
  write(bytes: Uint8Array): Promise<number>;
}

/** Writes every byte, which a single `write` need not do. */
export async function writeAll(writer: Writer, bytes: Uint8Array) {
  for (let at = 0; at < bytes.length;) {
    at += await writer.write(bytes.subarray(at));
  }
}
