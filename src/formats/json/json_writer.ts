import { quote } from "../../base/text/messages.ts";
import { jsonText } from "../../base/text/safe_text.ts";
import { type Labels, nearestOf, NO_CLUSTER } from "../../base/types/labels.ts";
import { isCsv } from "../csv/csv_frames.ts";
import { CsvValues } from "../csv/csv_values.ts";
import { cellsAt, cellToJson } from "../frames/cells.ts";
import type { ColumnCells, InputFrame } from "../frames/input_frame.ts";
import { LineBytes } from "../lines/line_bytes.ts";
import { numberField, type PutField } from "../lines/number_fields.ts";
import {
  type Layout,
  namesOf,
  refuseChange,
  type RowWriter,
} from "../frames/row_writer.ts";
import { isRows } from "../rows/row_frame.ts";

const [OPEN, COMMA, CLOSE] = new TextEncoder().encode("{,}");

/** Writes JSON Lines: one object per row, with whichever columns it has. */
export class JsonWriter implements RowWriter {
  readonly #added: readonly string[];
  readonly #csv: CsvValues;
  readonly #out = new LineBytes();

  constructor({ added, features }: Layout) {
    this.#added = added;
    this.#csv = new CsvValues(features);
  }

  async *write(frame: InputFrame, labels?: Labels): AsyncGenerator<Uint8Array> {
    const names = namesOf(frame);
    const clash = this.#added.find((name) => names.includes(name));
    if (clash !== undefined) {
      refuseChange(
        `column ${quote(clash)} appears from ${frame.locate(0)} on, after ` +
          "the labels took its name",
        "give the first row that column too",
      );
    }
    const putMembers = await this.#members(frame, names);
    const putLabels = labels && this.#labels(labels);
    yield* this.#out.lines(frame.rows, (row) => {
      const hasMembers = putMembers(row);
      if (putLabels && hasMembers) this.#out.byte(COMMA);
      putLabels?.(row);
      this.#out.byte(CLOSE);
    });
  }

  end(): string[] {
    return [];
  }

  /** Adds a row's object without its closing brace, and tells if it has members. */
  async #members(
    frame: InputFrame,
    names: string[],
  ): Promise<(row: number) => boolean> {
    const out = this.#out, lines = isRows(frame) && frame.lines;
    if (lines) {
      return (row) => {
        const start = lines[row].slice(0, -1).trimEnd();
        out.text(start);
        return start !== "{";
      };
    }
    const columns: { key: string; numbers?: PutField; cells?: ColumnCells }[] =
      [];
    for (const [position, name] of names.entries()) {
      const key = `${jsonText(name)}:`;
      const numbers = await numberField(out, frame, position, "json");
      columns.push(
        numbers
          ? { key, numbers }
          : { key, cells: await this.#cells(frame, position) },
      );
    }
    return (row) => {
      let hasMembers = false;
      out.byte(OPEN);
      for (const { key, numbers, cells } of columns) {
        const value = cells?.(row);
        if (cells && value === undefined) continue;
        if (hasMembers) out.byte(COMMA);
        hasMembers = true;
        out.text(key);
        if (numbers) numbers(row);
        else out.text(cellToJson(value));
      }
      return hasMembers;
    };
  }

  async #cells(frame: InputFrame, position: number): Promise<ColumnCells> {
    if (!isCsv(frame)) return (await cellsAt(frame, [position]))[0];
    const values = await this.#csv.read(frame, position);
    return (row) => values[row];
  }

  #labels(labels: Labels): PutField {
    const out = this.#out, clusters = new Float64Array(labels.clusters);
    const [cluster, distance, ...lists] = this.#added.map((name, i) =>
      `${i > 0 ? "," : ""}${jsonText(name)}:`
    );
    const put = (key: string, values: Float64Array, row: number): void => {
      out.text(key);
      if (clusters[row] === NO_CLUSTER) out.text("null");
      else out.number(values, row, String);
    };
    return (row) => {
      put(cluster, clusters, row);
      put(distance, labels.distances, row);
      if (!labels.nearest) return;
      nearestOf(labels, row).forEach((list, i) =>
        out.text(lists[i] + JSON.stringify(list))
      );
    };
  }
}
