// Reads bytes of any format. Only CSV and the tests that recognise the others
// are loaded up front, so that a small file waits for no reader but its own.

import { DualmeansError } from "../base/errors.ts";
import { subject } from "../base/text/messages.ts";
import type { ReadContext } from "../base/types/frame.ts";
import type { ByteInput, ByteReader } from "./bytes/byte_reader.ts";
import { detectFormat, HEAD_BYTES } from "./bytes/detect_format.ts";
import {
  decodeText,
  fromUtf16,
  skipByteOrderMarks,
} from "./bytes/encodings.ts";
import { firstLines } from "./bytes/line_window.ts";
import { csvFrames } from "./csv/csv_frames.ts";
import type { InputFrame } from "./frames/input_frame.ts";
import { isJson, JSON_HEAD_BYTES } from "./json/detect_json.ts";
import { isLibsvm } from "./libsvm/detect_libsvm.ts";
import type { TextOptions } from "./text/text_options.ts";
import { detectVecs } from "./vecs/detect_vecs.ts";
import { detectWords } from "./words/detect_words.ts";

export type { ByteInput };

/** Downloads are sometimes packed twice, and nothing real is packed more. */
const MAX_LAYERS = 2;

async function* textFrames(
  input: ByteInput,
  options: TextOptions,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  const { reader, origin } = input, { delimiter, header } = options;
  await skipByteOrderMarks(reader);
  const head = decodeText(await reader.peek(JSON_HEAD_BYTES));
  if (delimiter === undefined && isJson(head)) {
    const { jsonFrames } = await import("./json/json_frames.ts");
    return yield* jsonFrames(input, head, options, context);
  }
  const mayBeVectors = (delimiter ?? " ") === " " && typeof header !== "number";
  const lines = mayBeVectors ? await firstLines(reader) : [];
  if (delimiter === undefined && isLibsvm(lines)) {
    const { libsvmFrames } = await import("./libsvm/libsvm_frames.ts");
    return yield* libsvmFrames(input, context);
  }
  const words = detectWords(lines);
  if (words) {
    const { wordFrames } = await import("./words/word_frames.ts");
    return yield* wordFrames(reader, words, origin, options, context);
  }
  yield* csvFrames(reader, origin, options, context);
}

async function unpacked(
  { reader, origin }: ByteInput,
  format: "gzip" | "zstd",
  layers: number,
): Promise<ByteReader> {
  if (layers === MAX_LAYERS) {
    throw new DualmeansError(
      "LIMIT_EXCEEDED",
      `${subject(origin)} is packed with gzip or zstd more than twice. ` +
        "Unpack it first.",
    );
  }
  return format === "gzip"
    ? (await import("./bytes/unpack.ts")).gunzip(reader, origin)
    : (await import("./bytes/unzstd.ts")).unzstd(reader, origin);
}

/** Finds the format from the content, and reads it. */
export async function* byteFrames(
  input: ByteInput,
  options: TextOptions,
  context: ReadContext,
  layers = 0,
): AsyncGenerator<InputFrame> {
  const { origin, reader } = input;
  const vecs = await detectVecs(reader, origin);
  if (vecs) {
    const { vecsFrames } = await import("./vecs/vecs_frames.ts");
    return yield* vecsFrames(reader, vecs, origin);
  }
  const format = detectFormat(await reader.peek(HEAD_BYTES), origin);
  switch (format) {
    case "gzip":
    case "zstd": {
      const inner = { ...input, reader: await unpacked(input, format, layers) };
      return yield* byteFrames(inner, options, context, layers + 1);
    }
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
    case "npy": {
      const { npyFrames } = await import("./npy/npy_frames.ts");
      return yield* npyFrames(input);
    }
    case "zip": {
      const { xlsxFrames } = await import("./xlsx/xlsx_frames.ts");
      return yield* xlsxFrames(input, options, context);
    }
    case "utf-16le":
    case "utf-16be": {
      const text = { ...input, reader: fromUtf16(reader, format, origin) };
      return yield* textFrames(text, options, context);
    }
    case "utf-8":
      return yield* textFrames(input, options, context);
  }
}
