// Gives types to CSV cells, for formats that have them. A column that is not a
// feature counts as numbers only if no cell would lose anything by it.

import type { Feature } from "../../base/types/chunk.ts";
import { namesOf } from "../frames/row_writer.ts";
import { MISSING, readNumberText } from "../text/number_text.ts";
import type { CsvFrame } from "./csv_frames.ts";

/** No leading zeros, as in a postcode, and no more digits than float64 holds. */
const PLAIN = /^-?(0|[1-9]\d{0,14})(\.\d+)?([eE][+-]?\d\d?)?$/;

/** The cell as a number, null if it is missing, and otherwise as it is. */
function toValue(text: string, { decimal, delimiter }: CsvFrame) {
  const mark = decimal ?? (delimiter === ";" ? null : ".");
  // Under any other mark, a point may separate thousands.
  if (mark !== "." && text.includes(".")) return text;
  const plain = mark === "," ? text.trim().replace(",", ".") : text.trim();
  if (PLAIN.test(plain)) return Number(plain);
  return readNumberText(text) === MISSING ? null : text;
}

/** Finds features by the names that frames give them. */
export function featureFinder(features: readonly Feature[]) {
  const byName = new Map(features.map((it) => [it.name.normalize(), it]));
  return (name: string) => byName.get(name.normalize());
}

/** Reads the columns of CSV frames, each with the type it had when first seen. */
export class CsvValues {
  readonly #featureOf: (name: string) => Feature | undefined;
  readonly #isNumeric = new Map<string, boolean>();
  #names: { of: CsvFrame["columns"]; list: string[] } | undefined;

  constructor(features: readonly Feature[]) {
    this.#featureOf = featureFinder(features);
  }

  /** A later cell that does not suit a numeric column stays text. */
  async read(frame: CsvFrame, position: number): Promise<unknown[]> {
    const column = frame.columns[position];
    if (column.value !== undefined) {
      return new Array(frame.rows).fill(column.value);
    }
    if (this.#names?.of !== frame.columns) {
      this.#names = { of: frame.columns, list: namesOf(frame) };
    }
    const name = this.#names.list[position];
    // Vectors and booleans stay as they were written.
    const { kind } = column;
    if (this.#featureOf(name) && kind !== "vector" && kind !== "boolean") {
      return [...await frame.numbers(position, 1)];
    }
    const { rows: length } = frame;
    const texts = Array.from({ length }, (_, row) => frame.cell(row, position));
    if (this.#isNumeric.get(name) === false) return texts;
    const values = texts.map((text) => toValue(text, frame));
    const isNumeric = this.#isNumeric.get(name) ??
      (values.some((value) => value !== null) &&
        values.every((value) => typeof value !== "string"));
    this.#isNumeric.set(name, isNumeric);
    return isNumeric ? values : texts;
  }
}
