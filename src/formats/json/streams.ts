// The layouts of JSON that are read in one pass, from start to end.

import type { ByteReader } from "../bytes/byte_reader.ts";
import { decodeLines } from "../bytes/encodings.ts";
import { LineWindow } from "../bytes/line_window.ts";
import type { JsonCursor, JsonSource } from "./cursor.ts";
import { parseJson, toStrictJson } from "./parse_json.ts";
import { asBatches, type Batch, type JsonRows } from "./rows.ts";

/** Few enough that parsed rows die young. */
const BATCH_ROWS = 256;

/** JSON Lines: one value per line. */
export function lineRows(reader: ByteReader, source: JsonSource): JsonRows {
  async function* batches(): AsyncGenerator<Batch> {
    const window = new LineWindow(reader);
    let line = 1;
    const location = () => `line ${line} of ${source.origin}`;
    while (!window.isLast) {
      await window.advance(window.bytes.length, location());
      const rows = [], lines = [];
      for (const written of decodeLines(window.bytes, source.onGuess)) {
        const text = toStrictJson(written.trim());
        if (text) {
          rows.push(parseJson(text, location));
          lines.push({ line, text });
        }
        line++;
        if (rows.length < BATCH_ROWS) continue;
        yield { rows: rows.splice(0), lines: lines.splice(0) };
      }
      yield { rows, lines };
    }
  }
  return { batches: batches(), unit: "line" };
}

/** Values one after the other, on any number of lines, as jq prints them. */
export function sequenceRows(cursor: JsonCursor, origin: string): JsonRows {
  async function* batches(): AsyncGenerator<Batch> {
    for (let row = 1; await cursor.peek() >= 0; row++) {
      yield { rows: [await cursor.container(() => `row ${row} of ${origin}`)] };
    }
  }
  return { batches: batches() };
}

/** One array of rows. */
export function arrayRows(cursor: JsonCursor): JsonRows {
  async function* batches(): AsyncGenerator<Batch> {
    yield* asBatches(cursor.items());
    await cursor.expectEnd();
  }
  return { batches: batches() };
}

/** The features of one GeoJSON collection, or of several in a row. */
export function collectionRows(cursor: JsonCursor): JsonRows {
  async function* batches(): AsyncGenerator<Batch> {
    while (await cursor.peek() >= 0) {
      for await (const key of cursor.keys()) {
        if (key === "features") yield* asBatches(cursor.items());
        else await cursor.skipValue();
      }
    }
  }
  return { batches: batches() };
}
