// Text is scanned as UTF-8 bytes, and decoded only where it is needed.

import { damaged } from "../../base/text/messages.ts";
import { ByteReader, startsWith } from "./byte_reader.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true });
const windows1252 = new TextDecoder("windows-1252");

/** The text, or null if the bytes are not UTF-8. */
export function tryUtf8(bytes: Uint8Array): string | null {
  try {
    return utf8.decode(bytes);
  } catch {
    return null;
  }
}

/** Whether the bytes are valid UTF-8. */
export function isUtf8(bytes: Uint8Array): boolean {
  return tryUtf8(bytes) !== null;
}

/** The warning for text that `decodeText` had to guess at. */
export function notUtf8(origin: string): string {
  return `Some text in ${origin} is not UTF-8 and is read as Windows-1252. ` +
    "If it looks wrong, save it as UTF-8.";
}

/** Decodes UTF-8, or else Windows-1252, in which any bytes are valid. */
export function decodeText(bytes: Uint8Array): string {
  return tryUtf8(bytes) ?? windows1252.decode(bytes);
}

/** Decodes whole lines, so that a stray byte affects only its own. */
export function decodeLines(bytes: Uint8Array, onGuess: () => void): string[] {
  const text = tryUtf8(bytes);
  if (text !== null) return text.split(/\r\n|\n|\r/).slice(0, -1);
  onGuess();
  return Array.from(
    windows1252.decode(bytes).matchAll(/([^\r\n]*)(?:\r\n|\n|\r)/g),
    ({ index, 1: line }) =>
      decodeText(bytes.subarray(index, index + line.length)),
  );
}

/** The same text in UTF-8. */
export function fromUtf16(
  reader: ByteReader,
  encoding: "utf-16le" | "utf-16be",
  origin: string,
): ByteReader {
  async function* transcode() {
    const decoder = new TextDecoder(encoding);
    const encoder = new TextEncoder();
    for await (const chunk of reader.chunks()) {
      yield encoder.encode(decoder.decode(chunk, { stream: true }));
    }
    if (decoder.decode()) throw damaged(origin, "it ends within a character");
  }
  return ByteReader.from(transcode());
}

/** Reads past the marks that UTF-8 text starts with, and gives their length. */
export async function skipByteOrderMarks(reader: ByteReader): Promise<number> {
  let skipped = 0;
  while (startsWith(await reader.peek(3), "\xef\xbb\xbf")) {
    skipped += (await reader.take(3)).length;
  }
  return skipped;
}
