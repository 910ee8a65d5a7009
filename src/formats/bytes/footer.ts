import { DualmeansError } from "../../base/errors.ts";
import { checkLimit, damaged } from "../../base/text/messages.ts";
import { MAX_METADATA_BYTES } from "../frames/limits.ts";
import { type RandomAccess, startsWith, viewOf } from "./byte_reader.ts";

/**
 * Arrow and Parquet files both end in a footer, its length and a magic word.
 * Gives the first two, and the footer's position.
 */
export async function readFooter(
  file: RandomAccess,
  origin: string,
  magic: string,
): Promise<{ start: number; length: number; bytes: Uint8Array<ArrayBuffer> }> {
  const tail = new Uint8Array(4 + magic.length);
  const end = file.size - tail.length;
  if (end > 0) await file.readAt(end, tail);
  if (!startsWith(tail.subarray(4), magic)) {
    throw damaged(origin, "it is cut off before its footer");
  }
  const length = viewOf(tail).getUint32(0, true);
  if (length > end) throw damaged(origin, "its footer is larger than the file");
  const what = `the size of the footer of ${origin}`;
  checkLimit(what, length, MAX_METADATA_BYTES, "split the file");
  const bytes = new Uint8Array(length + tail.length);
  await file.readAt(end - length, bytes);
  return { start: end - length, length, bytes };
}

/** The error for a footer that describes only part of its file. */
export function misplacedFooter(origin: string): DualmeansError {
  return new DualmeansError(
    "MALFORMED_INPUT",
    `The footer of ${origin} does not match its content. If it was ` +
      "joined from several files, give those as separate inputs.",
  );
}
