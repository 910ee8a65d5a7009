// For formats that must be read more than once, or out of order.

import {
  type ByteInput,
  ByteReader,
  type RandomAccess,
} from "./byte_reader.ts";
import { skipByteOrderMarks } from "./encodings.ts";

/** Up to this size, a pipe needs no temporary file and no permission for one. */
const IN_MEMORY_BYTES = 8 * 1024 * 1024;

/** All of an input of which nothing but byte-order marks has been consumed. */
export async function rereadable(input: ByteInput): Promise<RandomAccess> {
  const bytes = await input.reader.peek(IN_MEMORY_BYTES);
  if (bytes.length < IN_MEMORY_BYTES) {
    return {
      size: bytes.length,
      readAt: (position, target) =>
        Promise.resolve(
          target.set(bytes.subarray(position, position + target.length)),
        ),
    };
  }
  // A plain file comes back whole, with any marks.
  const file = await input.randomAccess(input.reader);
  const skipped = await skipByteOrderMarks(
    ByteReader.within(file, 0, file.size),
  );
  return {
    size: file.size - skipped,
    readAt: (position, target) => file.readAt(position + skipped, target),
  };
}
