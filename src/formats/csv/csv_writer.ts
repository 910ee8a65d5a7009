import { csvText, quoteCsv } from "../../base/text/safe_text.ts";
import { type Labels, nearestOf, NO_CLUSTER } from "../../base/types/labels.ts";
import { cellsAt, cellToText } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { LineBytes } from "../lines/line_bytes.ts";
import { numberField, type PutField } from "../lines/number_fields.ts";
import {
  type Layout,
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
  readonly #out = new LineBytes();
  #hasHeader = false;

  constructor(layout: Layout) {
    const { first } = layout;
    const hasSemicolons = isCsv(first) && first.delimiter === ";";
    this.#layout = layout;
    this.#delimiter = hasSemicolons ? ";" : ",";
    this.#mark = markOf(first) ?? (hasSemicolons ? "," : ".");
  }

  async *write(frame: InputFrame, labels?: Labels): AsyncGenerator<Uint8Array> {
    const { first, added } = this.#layout, delimiter = this.#delimiter;
    if (!this.#hasHeader) {
      const names = [...first.columns.map(({ name }) => name), ...added];
      if (names.length > 0) {
        this.#out.text(`${names.map(csvText).join(delimiter)}\n`);
      }
      this.#hasHeader = true;
    }
    if ((markOf(frame) ?? this.#mark) !== this.#mark) {
      refuseChange(
        `${frame.origin} has another decimal mark than ${first.origin}`,
        "write each input on its own, or write Arrow or JSON",
      );
    }
    const putCells = await this.#cells(frame);
    const putLabels = labels && this.#labels(labels);
    yield* this.#out.lines(frame.rows, (row) => {
      putCells(row);
      putLabels?.(row);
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

  async #cells(frame: InputFrame): Promise<PutField> {
    const out = this.#out, delimiter = this.#delimiter.charCodeAt(0);
    const positions = positionsIn(frame, this.#layout.first);
    const fields: PutField[] = [];
    for (const position of positions) {
      const numbers = await numberField(out, frame, position, "csv");
      const [cells] = numbers ? [] : await cellsAt(frame, [position]);
      fields.push(numbers ?? ((row) => out.text(this.#field(cells(row)))));
    }
    const mayCopy = isCsv(frame) && frame.delimiter === "," &&
      this.#delimiter === "," &&
      positions.every((position, i) => position === i);
    // Readers skip a blank line, and with it the row.
    const isLone = fields.length === 1 && this.#layout.added.length === 0;
    return (row) => {
      const written = mayCopy ? frame.line(row) : null;
      if (written !== null && !NEEDS_CARE.test(written)) {
        return out.text(written);
      }
      const start = out.length;
      for (let i = 0; i < fields.length; i++) {
        if (i > 0) out.byte(delimiter);
        fields[i](row);
      }
      if (isLone && out.length === start) out.text('""');
    };
  }

  #labels(labels: Labels): PutField {
    const out = this.#out, delimiter = this.#delimiter.charCodeAt(0);
    const { distances } = labels, clusters = new Float64Array(labels.clusters);
    const putDistance: PutField = this.#mark === "."
      ? (row) => out.number(distances, row, String)
      : (row) =>
        out.text(this.#field(String(distances[row]).replace(".", ",")));
    return (row) => {
      const isLabelled = clusters[row] !== NO_CLUSTER;
      out.byte(delimiter);
      if (isLabelled) out.number(clusters, row, String);
      out.byte(delimiter);
      if (isLabelled) putDistance(row);
      if (!labels.nearest) return;
      for (const list of nearestOf(labels, row)) {
        out.byte(delimiter);
        out.text(this.#field(list));
      }
    };
  }
}
