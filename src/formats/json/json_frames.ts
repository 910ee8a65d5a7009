// Reads JSON Lines, or one JSON array of rows, as frames.

import { DualmeansError } from "../../base/errors.ts";
import { messageOf } from "../../base/text/messages.ts";
import type { ReadContext } from "../../base/types/frame.ts";
import type { ByteReader } from "../bytes/byte_reader.ts";
import { decodeLines, notUtf8 } from "../bytes/encodings.ts";
import { LineWindow } from "../bytes/line_window.ts";
import { RowCollector } from "../rows/row_collector.ts";
import type { RowFrame } from "../rows/row_frame.ts";
import type { TextOptions } from "../text/text_options.ts";

const STARTS_LINES = /^\s*(\{\s*["}]|\[\s*(["\d-]|null|NaN))/;
/** A comment or a code fence on top is better reported as bad JSON than as CSV. */
const STARTS_WITH_REMARK = /^(#|\/\/|```).*[\r\n]+\{"/;
const STARTS_ARRAY = /^\s*\[\s*[[\]{]/;
const LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const STRING_OR_NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|Infinity/g;

/** Whether text that starts so is JSON. */
export function isJson(head: string): boolean {
  return [STARTS_LINES, STARTS_ARRAY, STARTS_WITH_REMARK].some((start) =>
    start.test(head)
  );
}

/** Python writes NaN and Infinity, which JSON does not have. */
function toStrictJson(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(
    STRING_OR_NON_FINITE,
    (token) =>
      token === "NaN" ? "null" : token === "Infinity" ? "1e999" : token,
  );
}

/** Keeps the digits of an integer that float64 would round, such as a key. */
function keepDigits(_: string, value: unknown, context?: { source?: string }) {
  const isRounded = typeof value === "number" && !Number.isSafeInteger(value) &&
    /^-?\d+$/.test(context?.source ?? "");
  return isRounded ? BigInt(context!.source!) : value;
}

function parse(text: string, location: () => string): unknown {
  try {
    return JSON.parse(text, LONG_INTEGER.test(text) ? keepDigits : undefined);
  } catch (cause) {
    throw new DualmeansError(
      "MALFORMED_INPUT",
      `Cannot read ${location()} as it is not valid JSON ` +
        `(${
          messageOf(cause)
        }): write one whole object or array per line, in UTF-8`,
      { cause },
    );
  }
}

async function* arrayFrames(
  window: LineWindow,
  origin: string,
  collector: RowCollector,
  onGuess: () => void,
): AsyncGenerator<RowFrame> {
  while (!window.isLast) await window.advance(0, `the array in ${origin}`);
  const text = toStrictJson(decodeLines(window.bytes, onGuess).join("\n"));
  const rows = parse(text, () => origin) as unknown[];
  for (const [i, row] of rows.entries()) {
    const frame = collector.add(row, i + 1);
    if (frame) yield frame;
  }
}

async function* lineFrames(
  window: LineWindow,
  origin: string,
  collector: RowCollector,
  onGuess: () => void,
): AsyncGenerator<RowFrame> {
  let line = 1;
  const location = () => `line ${line} of ${origin}`;
  while (!window.isLast) {
    await window.advance(window.bytes.length, location());
    for (const written of decodeLines(window.bytes, onGuess)) {
      const text = toStrictJson(written.trim());
      const frame = text && collector.add(parse(text, location), line, text);
      if (frame) yield frame;
      line++;
    }
  }
}

/** Reads UTF-8 text for whose `head` `isJson` holds. */
export async function* jsonFrames(
  reader: ByteReader,
  head: string,
  origin: string,
  { decimal, header }: TextOptions,
  { warn }: Pick<ReadContext, "warn">,
): AsyncGenerator<RowFrame> {
  const isArray = STARTS_ARRAY.test(head);
  const unit = isArray ? "row" : "line";
  const collector = new RowCollector({ origin, unit, decimal, header, warn });
  const window = new LineWindow(reader);
  let hasWarned = false;
  const onGuess = () => {
    if (!hasWarned) warn(notUtf8(origin));
    hasWarned = true;
  };
  const read = isArray ? arrayFrames : lineFrames;
  yield* read(window, origin, collector, onGuess);
  const last = collector.finish();
  if (last) yield last;
}
