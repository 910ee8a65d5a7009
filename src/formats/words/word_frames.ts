// Reads word vectors. Their tokens are never quoted, and may be quotes or hold
// spaces, so each line is rewritten as sound tab-separated text for the CSV
// reader. The columns are thus those of any table without a header.

import { counted } from "../../base/text/counts.ts";
import type { ReadContext } from "../../base/types/frame.ts";
import { ByteReader } from "../bytes/byte_reader.ts";
import { decodeText } from "../bytes/encodings.ts";
import { forEachLine, LF, LineWindow } from "../bytes/line_window.ts";
import { csvFrames } from "../csv/csv_frames.ts";
import { QUOTE, SPACE, TAB } from "../csv/records.ts";
import { amendColumns } from "../frames/amend_columns.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { isNumberText } from "../text/number_text.ts";
import type { TextOptions } from "../text/text_options.ts";
import type { WordsLayout } from "./detect_words.ts";

/** As pandas and R write a label that holds a space or a quote. */
const QUOTED_LABEL = /^"(?=.*( |"").*")([^"]|""){1,1000}"$/;

/** Where the last `width` fields start, or the line's start if it has no more. */
function tokenEnd(
  bytes: Uint8Array,
  start: number,
  end: number,
  width: number,
) {
  let at = end;
  for (let fields = 0; fields < width && at > start; fields++) {
    while (at > start && bytes[at - 1] > SPACE) at--;
    while (at > start && bytes[at - 1] <= SPACE) at--;
  }
  return at;
}

/** Writes the lines of one window anew. */
class Rewriter {
  readonly #layout: WordsLayout;
  #target = new Uint8Array(0);
  #length = 0;
  lines = 0;

  constructor(layout: WordsLayout) {
    this.#layout = layout;
  }

  /** The result is valid until the next call. */
  rewrite(bytes: Uint8Array): Uint8Array {
    // At worst, a line of one quote grows from two bytes to five.
    const room = 3 * bytes.length;
    if (this.#target.length < room) this.#target = new Uint8Array(room);
    this.#length = 0;
    forEachLine(bytes, (start, end) => {
      while (end > start && bytes[end - 1] <= SPACE) end--;
      const isCountLine = this.lines++ === 0 && this.#layout.count !== null;
      if (!isCountLine && end > start) this.#line(bytes, start, end);
      this.#target[this.#length++] = LF;
    });
    return this.#target.subarray(0, this.#length);
  }

  #line(bytes: Uint8Array, start: number, end: number): void {
    const lineStart = this.#length, { width, count } = this.#layout;
    let split = start;
    while (split < end && bytes[split] !== SPACE) split++;
    this.#token(bytes, start, split);
    if (this.#values(bytes, split, end) <= width) return;
    split = tokenEnd(bytes, start, end, width);
    const last = decodeText(bytes.subarray(start, split)).split(" ").at(-1)!;
    // A value too many is left for the CSV reader to report.
    if (isNumberText(last) && (count === null || /\D/.test(last))) return;
    this.#length = lineStart;
    this.#token(bytes, start, split);
    this.#values(bytes, split, end);
  }

  #token(bytes: Uint8Array, start: number, end: number): void {
    const target = this.#target, token = bytes.subarray(start, end);
    const isSound = !token.includes(QUOTE) && !token.includes(TAB) ||
      (this.#layout.count === null && QUOTED_LABEL.test(decodeText(token)));
    if (!isSound) target[this.#length++] = QUOTE;
    for (const byte of token) {
      target[this.#length++] = byte;
      if (byte === QUOTE && !isSound) target[this.#length++] = QUOTE;
    }
    if (!isSound) target[this.#length++] = QUOTE;
  }

  /** Copies fields that each follow a gap, and gives their number. */
  #values(bytes: Uint8Array, start: number, end: number): number {
    const target = this.#target;
    let length = this.#length, fields = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte > SPACE) target[length++] = byte;
      else if (bytes[at + 1] > SPACE) {
        target[length++] = TAB;
        fields++;
      }
    }
    this.#length = length;
    return fields;
  }
}

async function* withTabs(
  reader: ByteReader,
  layout: WordsLayout,
  origin: string,
): AsyncGenerator<Uint8Array> {
  const window = new LineWindow(reader), rewriter = new Rewriter(layout);
  while (!window.isLast) {
    const location = `line ${rewriter.lines + 1} of ${origin}`;
    await window.advance(window.bytes.length, location);
    yield rewriter.rewrite(window.bytes);
  }
}

/** Reads text in which `detectWords` found this layout. */
export async function* wordFrames(
  reader: ByteReader,
  layout: WordsLayout,
  origin: string,
  options: TextOptions,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  const { count } = layout;
  const header = count === null ? options.header : "none";
  const table = csvFrames(
    ByteReader.from(withTabs(reader, layout, origin)),
    origin,
    { ...options, header, delimiter: "\t" },
    context,
  );
  // Tokens such as 1990, or the numbers of a graph's nodes, are still tokens.
  const frames = amendColumns(
    table,
    (column, position) =>
      position === 0
        ? { name: column.name, kind: "text", type: "text" }
        : column,
  );
  let rows = 0;
  for await (const frame of frames) {
    rows += frame.rows;
    yield frame;
  }
  if (count === null || rows === count) return;
  context.warn(
    `The first line of ${origin} declares ${counted(count, "vector")}, ` +
      `but the file holds ${rows}. Unless you cut or extended it, copy ` +
      "it again.",
  );
}
