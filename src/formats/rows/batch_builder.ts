import {
  type Data,
  type RecordBatch,
  Utf8,
  vectorFromArray,
} from "../../base/deps/arrow.ts";
import { DualmeansError } from "../../base/errors.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import { option, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { columnFinder } from "../../features/columns/find_columns.ts";
import { batchOf, floatColumn, vectorColumn } from "../arrow/build_columns.ts";
import type { RowFrame } from "./row_frame.ts";

function toText(cell: unknown): string | null {
  if (cell == null) return null;
  if (typeof cell !== "object") return String(cell);
  if (cell instanceof Date) return cell.toJSON();
  return JSON.stringify(cell, (_, x) => typeof x === "bigint" ? `${x}` : x);
}

/** Builds the batches of one stream, all with the schema of the first. */
export class BatchBuilder {
  readonly #columns: readonly Column[];
  readonly #names: string[];
  readonly #isNumeric: boolean[];
  readonly #isDefault: boolean;
  readonly #widths: number[] = [];

  constructor({ columns, origin }: RowFrame, numeric?: readonly string[]) {
    const names = uniqueNames(columns.map(({ name }) => name));
    // A blank first name stays, since it is what marks a row index.
    if (columns[0]?.name === "") names[0] = "";
    const named = columns.map((column, i) => ({ ...column, name: names[i] }));
    const chosen = numeric && new Set(numeric.map(columnFinder(named, origin)));
    this.#columns = columns;
    this.#names = names;
    this.#isDefault = !chosen;
    this.#isNumeric = named.map((column) =>
      chosen?.has(column) ?? ["number", "vector"].includes(column.kind)
    );
  }

  build(frame: RowFrame): RecordBatch {
    if (frame.columns !== this.#columns) this.#checkChange(frame);
    return batchOf(this.#names.map((name, i) => [name, this.#data(frame, i)]));
  }

  #data(frame: RowFrame, i: number): Data {
    if (!this.#isNumeric[i]) {
      return vectorFromArray(frame.values(i).map(toText), new Utf8()).data[0];
    }
    const values = frame.numbers(i, this.#widths[i] ?? 0);
    if (this.#columns[i].kind !== "vector") return floatColumn(values);
    return vectorColumn(values, this.#widths[i] ??= values.length / frame.rows);
  }

  #checkChange({ columns, locate }: RowFrame): void {
    for (const [i, { name, kind }] of columns.entries()) {
      const wasEmpty = this.#columns.at(i)?.kind === "empty";
      const remedy = i >= this.#columns.length
        ? "give the first row every key"
        : wasEmpty && kind === "vector"
        ? "move a row with a vector to the start"
        : wasEmpty && kind === "number" && this.#isDefault
        ? `list the numeric columns in ${option("columns")}`
        : null;
      if (!remedy) continue;
      throw new DualmeansError(
        "SCHEMA_CHANGED",
        `Cannot read on as column ${quote(name)} has no value before ` +
          `${locate(0)}, when the schema was already fixed: ${remedy}`,
      );
    }
  }
}
