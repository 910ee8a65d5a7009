import { csvText, quoteCsv } from "../../base/text/safe_text.ts";
import { type Labels, nearestOf, NO_CLUSTER } from "../../base/types/labels.ts";
import { cellsAt, cellToText } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import {
  type Layout,
  linesOf,
  positionsIn,
  refuseChange,
  type RowWriter,
} from "../frames/row_writer.ts";
import { readNumberText } from "../text/number_text.ts";
import { isCsv } from "./csv_frames.ts";

/** Finds whatever in a line of commas might need quotes or a formula's guard. */
const NEEDS_CARE = /[^\w .,:/-]|(^|,) *-(?![\d.]+(e-?\d+)?(,|$))/i;

/** The decimal mark of a frame's numbers as text, if it is known. */
function markOf(frame: InputFrame): string | null {
  return isCsv(frame) ? frame.decimal : ".";
}

/** Cells stay as they were written, so their decimal mark and semicolons do too. */
export class CsvWriter implements RowWriter {
  readonly #layout: Layout;
  readonly #delimiter: string;
  readonly #mark: string;
  #hasHeader = false;

  constructor(layout: Layout) {
    const { first } = layout;
    const hasSemicolons = isCsv(first) && first.delimiter === ";";
    this.#layout = layout;
    this.#delimiter = hasSemicolons ? ";" : ",";
    this.#mark = markOf(first) ?? (hasSemicolons ? "," : ".");
  }

  async *write(frame: InputFrame, labels: Labels): AsyncGenerator<string> {
    const { first, added } = this.#layout, delimiter = this.#delimiter;
    if (!this.#hasHeader) {
      const names = [...first.columns.map(({ name }) => name), ...added];
      yield `${names.map(csvText).join(delimiter)}\n`;
      this.#hasHeader = true;
    }
    if ((markOf(frame) ?? this.#mark) !== this.#mark) {
      refuseChange(
        `${frame.origin} has another decimal mark than ${first.origin}`,
        "label each input on its own, or write Arrow or JSON",
      );
    }
    const positions = positionsIn(frame, first);
    const columns = await cellsAt(frame, positions);
    const mayCopy = isCsv(frame) && frame.delimiter === "," &&
      delimiter === "," && positions.every((position, i) => position === i);
    yield* linesOf(frame.rows, (row) => {
      const written = mayCopy ? frame.line(row) : null;
      const line = written !== null && !NEEDS_CARE.test(written)
        ? written
        : columns.map((cells) => this.#field(cells(row))).join(delimiter);
      const labelled = line + delimiter + this.#labels(labels, row);
      if (!labels.nearest) return labelled;
      return [
        labelled,
        ...nearestOf(labels, row).map((list) => this.#field(list)),
      ].join(delimiter);
    });
  }

  end(): string[] {
    return [];
  }

  #field(value: unknown): string {
    const text = cellToText(value);
    if (typeof value === "number" || typeof value === "bigint") return text;
    const safe = csvText(text);
    // A number such as -5 or 1,5 is no formula, and splits only at a comma.
    if (safe === text || /^\s/.test(text) || !readNumberText(text)) return safe;
    return this.#delimiter === ";" && !/[\t\r\n]/.test(text)
      ? text
      : quoteCsv(text);
  }

  #labels({ clusters, distances }: Labels, row: number): string {
    if (clusters[row] === NO_CLUSTER) return this.#delimiter;
    const distance = this.#mark === "."
      ? distances[row]
      : this.#field(String(distances[row]).replace(".", ","));
    return `${clusters[row]}${this.#delimiter}${distance}`;
  }
}
