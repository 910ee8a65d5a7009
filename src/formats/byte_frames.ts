// Reads bytes of any format. Only CSV and JSON are loaded up front, so that a
// small text file does not wait for the libraries of the other formats.

import { DualmeansError } from "../base/errors.ts";
import type { ReadContext } from "../base/types/frame.ts";
import {
  type ByteReader,
  type RandomAccess,
  startsWith,
} from "./bytes/byte_reader.ts";
import { detectFormat, HEAD_BYTES } from "./bytes/detect_format.ts";
import { decodeText, fromUtf16 } from "./bytes/encodings.ts";
import { csvFrames } from "./csv/csv_frames.ts";
import type { InputFrame } from "./frames/input_frame.ts";
import { isJson, jsonFrames } from "./json/json_frames.ts";
import type { TextOptions } from "./text/text_options.ts";

/** Downloads are sometimes packed twice, and nothing real is packed more. */
const MAX_GZIP_LAYERS = 2;

/** An input that has been opened, and whose opener closes it. */
export interface ByteInput {
  readonly origin: string;
  readonly reader: ByteReader;
  /** Gives the rest of this reader, or one derived from it, in any order. */
  randomAccess(reader: ByteReader): Promise<RandomAccess>;
}

async function* textFrames(
  reader: ByteReader,
  origin: string,
  options: TextOptions,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  while (startsWith(await reader.peek(3), "\xef\xbb\xbf")) {
    await reader.fill(new Uint8Array(3));
  }
  const head = decodeText(await reader.peek(HEAD_BYTES));
  yield* options.delimiter === undefined && isJson(head)
    ? jsonFrames(reader, head, origin, options, context)
    : csvFrames(reader, origin, options, context);
}

/** Finds the format from the content, and reads it. */
export async function* byteFrames(
  input: ByteInput,
  options: TextOptions,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  const { origin } = input;
  let { reader } = input;
  let format = detectFormat(await reader.peek(HEAD_BYTES), origin);
  for (let layer = 0; format === "gzip" && layer < MAX_GZIP_LAYERS; layer++) {
    const { gunzip } = await import("./bytes/gunzip.ts");
    reader = gunzip(reader, origin);
    format = detectFormat(await reader.peek(HEAD_BYTES), origin);
  }
  switch (format) {
    case "arrow-stream": {
      const { ipcStreamFrames } = await import("./ipc/ipc_frames.ts");
      return yield* ipcStreamFrames(reader, origin, context);
    }
    case "arrow-file": {
      const { ipcFileFrames } = await import("./ipc/ipc_frames.ts");
      return yield* ipcFileFrames(await input.randomAccess(reader), origin);
    }
    case "parquet": {
      const { parquetFrames } = await import("./parquet/parquet_frames.ts");
      return yield* parquetFrames(await input.randomAccess(reader), origin);
    }
    case "utf-16le":
    case "utf-16be":
      reader = fromUtf16(reader, format, origin);
      return yield* textFrames(reader, origin, options, context);
    case "utf-8":
      return yield* textFrames(reader, origin, options, context);
    case "gzip":
      throw new DualmeansError(
        "LIMIT_EXCEEDED",
        `Cannot read ${origin} as it is packed with gzip more than twice: ` +
          "unpack it first",
      );
  }
}
