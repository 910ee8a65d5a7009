// Reads JSON: values one after the other, one array of rows, a collection of
// GeoJSON features, or one object that holds a table.

import { DualmeansError } from "../../base/errors.ts";
import type { ReadContext } from "../../base/types/frame.ts";
import { type ByteInput, ByteReader } from "../bytes/byte_reader.ts";
import { decodeText, notUtf8 } from "../bytes/encodings.ts";
import { rereadable } from "../bytes/rereadable.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { MAX_LINE_BYTES } from "../frames/limits.ts";
import type { TextOptions } from "../text/text_options.ts";
import { JsonCursor, type JsonSource } from "./cursor.ts";
import { isJsonArray } from "./detect_json.ts";
import { documentRows } from "./document.ts";
import { isFeature } from "./geojson.ts";
import { type JsonRows, rowsToFrames } from "./rows.ts";
import {
  isGap,
  OPEN_ARRAY,
  OPEN_OBJECT,
  RECORD_SEPARATOR,
  Scanner,
} from "./scanner.ts";
import {
  arrayRows,
  collectionRows,
  lineRows,
  sequenceRows,
} from "./streams.ts";

const FIRST_LOOK_BYTES = 1024 * 1024;
const LINES_EXTENSION = /\.(jsonl|ndjson)(\.(gz|zstd?))*$/i;

/** Whether the text starts an object that has a list of GeoJSON features. */
async function isCollection(
  head: Uint8Array,
  origin: string,
): Promise<boolean> {
  const cursor = new JsonCursor(ByteReader.of(head), { origin, onGuess() {} });
  try {
    for await (const key of cursor.keys()) {
      if (key === "features" && await cursor.accept(OPEN_ARRAY)) {
        return isFeature(await cursor.container(String));
      }
      await cursor.skipValue();
    }
  } catch (error) {
    // The head ends anywhere, and a real fault is reported by the real read.
    if (!(error instanceof DualmeansError)) throw error;
  }
  return false;
}

/** Whether nothing follows the object at `start`, as far as a row may reach. */
async function isAlone(reader: ByteReader, start: number): Promise<boolean> {
  for (let length = FIRST_LOOK_BYTES; length <= MAX_LINE_BYTES; length *= 4) {
    const bytes = await reader.peek(length);
    const end = new Scanner().close(bytes, start + 1, bytes.length);
    if (end >= 0 && !bytes.subarray(end + 1).every(isGap)) return false;
    if (bytes.length < length) return end >= 0;
  }
  return true;
}

/** Whether the first value takes several lines, as when it is pretty-printed. */
function spansLines(head: Uint8Array, start: number): boolean {
  const end = new Scanner().close(head, start + 1, head.length);
  const text = decodeText(
    head.subarray(start, end < 0 ? head.length : end + 1),
  );
  // An unclosed line before another row is better reported by its number.
  return /[\r\n]/.test(text) && (end >= 0 || !/^.*[\r\n]+([{[]|$)/.test(text));
}

async function findRows(
  input: ByteInput,
  source: JsonSource,
  warn: ReadContext["warn"],
): Promise<JsonRows> {
  const { origin } = input;
  let { reader } = input;
  const head = await reader.peek(FIRST_LOOK_BYTES);
  const start = head.findIndex((byte) => !isGap(byte));
  const isObject = head[start] === OPEN_OBJECT;
  if (!isObject && head[start] !== OPEN_ARRAY) return lineRows(reader, source);
  if (isObject && await isCollection(head, origin)) {
    return collectionRows(new JsonCursor(reader, source));
  }
  if (
    isObject && !LINES_EXTENSION.test(origin) && await isAlone(reader, start)
  ) {
    const file = await rereadable(input);
    const rows = await documentRows(file, source, warn);
    if (rows) return rows;
    reader = ByteReader.within(file, 0, file.size);
  }
  return head[0] === RECORD_SEPARATOR || spansLines(head, start)
    ? sequenceRows(new JsonCursor(reader, source), origin)
    : lineRows(reader, source);
}

/** Reads UTF-8 text for whose `head` `isJson` holds. */
export async function* jsonFrames(
  input: ByteInput,
  head: string,
  options: TextOptions,
  { warn }: Pick<ReadContext, "warn">,
): AsyncGenerator<InputFrame> {
  const { origin, reader } = input;
  let hasWarned = false;
  const onGuess = () => {
    if (!hasWarned) warn(notUtf8(origin));
    hasWarned = true;
  };
  const source = { origin, onGuess };
  const rows = isJsonArray(head)
    ? arrayRows(new JsonCursor(reader, source))
    : await findRows(input, source, warn);
  yield* rowsToFrames(rows, origin, options, { warn });
}
