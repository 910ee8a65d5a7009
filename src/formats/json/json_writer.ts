import { quote } from "../../base/text/messages.ts";
import { jsonText } from "../../base/text/safe_text.ts";
import { type Labels, nearestOf, NO_CLUSTER } from "../../base/types/labels.ts";
import { isCsv } from "../csv/csv_frames.ts";
import { CsvValues } from "../csv/csv_values.ts";
import { cellsAt, cellToJson } from "../frames/cells.ts";
import type { ColumnCells, InputFrame } from "../frames/input_frame.ts";
import {
  type Layout,
  linesOf,
  namesOf,
  refuseChange,
  type RowWriter,
} from "../frames/row_writer.ts";
import { isRows } from "../rows/row_frame.ts";

/** Writes JSON Lines: one object per row, with whichever columns it has. */
export class JsonWriter implements RowWriter {
  readonly #added: readonly string[];
  readonly #csv: CsvValues;

  constructor({ added, features }: Layout) {
    this.#added = added;
    this.#csv = new CsvValues(features);
  }

  async *write(frame: InputFrame, labels: Labels): AsyncGenerator<string> {
    const names = namesOf(frame);
    const clash = this.#added.find((name) => names.includes(name));
    if (clash !== undefined) {
      refuseChange(
        `column ${quote(clash)} appears from ${frame.locate(0)} on, after ` +
          "the labels took its name",
        "give the first row that column too",
      );
    }
    const open = await this.#opener(frame, names);
    const [cluster, distance, ...lists] = this.#added.map(jsonText);
    yield* linesOf(frame.rows, (row) => {
      const start = open(row), isSkipped = labels.clusters[row] === NO_CLUSTER;
      return `${start}${start === "{" ? "" : ","}` +
        `${cluster}:${isSkipped ? null : labels.clusters[row]},` +
        `${distance}:${isSkipped ? null : labels.distances[row]}` +
        nearestOf(labels, row).map((list, i) =>
          `,${lists[i]}:${JSON.stringify(list)}`
        ).join("") + "}";
    });
  }

  end(): string[] {
    return [];
  }

  /** Gives each row's object without its closing brace. */
  async #opener(frame: InputFrame, names: string[]) {
    const lines = isRows(frame) && frame.lines;
    if (lines) return (row: number) => lines[row].slice(0, -1).trimEnd();
    const keys = names.map(jsonText), columns = await this.#columns(frame);
    return (row: number) => {
      let members = "";
      columns.forEach((cells, i) => {
        const value = cells(row);
        if (value === undefined) return;
        members += `${members && ","}${keys[i]}:${cellToJson(value)}`;
      });
      return `{${members}`;
    };
  }

  async #columns(frame: InputFrame): Promise<ColumnCells[]> {
    const positions = [...frame.columns.keys()];
    if (!isCsv(frame)) return await cellsAt(frame, positions);
    return await Promise.all(positions.map(async (position) => {
      const values = await this.#csv.read(frame, position);
      return (row: number) => values[row];
    }));
  }
}
