import {
  type Data,
  Field,
  type RecordBatch,
  Utf8,
} from "../../base/deps/arrow.ts";
import { DualmeansError } from "../../base/errors.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import { option, quote, sentences } from "../../base/text/messages.ts";
import { type Column, holdsPlainNumbers } from "../../base/types/frame.ts";
import { columnFinder } from "../../features/columns/find_columns.ts";
import { batchOf, floatColumn, vectorColumn } from "../arrow/build_columns.ts";
import { textData } from "../arrow/build_text.ts";
import { NUMERIC_TEXT_KEY } from "../arrow/text_columns.ts";
import { isCode } from "../text/codes.ts";
import type { RowFrame } from "./row_frame.ts";

function toText(cell: unknown): string | null {
  if (cell == null) return null;
  if (typeof cell !== "object") return String(cell);
  if (cell instanceof Date) return cell.toJSON();
  return JSON.stringify(cell, (_, x) => {
    if (typeof x === "bigint") return `${x}`;
    return x instanceof Float32Array || x instanceof Float64Array ? [...x] : x;
  });
}

/** `codes` are text that still counts as numbers wherever it is a feature. */
type Role = "numbers" | "codes" | "text";

/** The positions of the named columns. A part leaves its column as it is. */
function positionsOf(
  wanted: readonly string[],
  { columns, origin }: RowFrame,
  names: readonly string[],
): Set<number> {
  const parts = columns.flatMap(({ parts = [] }) => parts);
  const find = columnFinder([
    ...parts.filter(({ name }) => !names.includes(name))
      .map((part) => ({ ...part, position: -1 })),
    ...columns.map((it, position) => ({
      ...it,
      name: names[position],
      position,
    })),
  ], origin);
  return new Set(wanted.map((name) => find(name).position));
}

/** Builds the batches of one stream, all with the schema of the first. */
export class BatchBuilder {
  readonly #columns: readonly Column[];
  readonly #names: string[];
  readonly #roles: Role[];
  readonly #isDefault: boolean;
  readonly #warn: (message: string) => void;
  readonly #widths: number[] = [];
  readonly #fields: (string | Field)[];
  /** The columns that were numbers already when their first code came. */
  readonly #spoiled = new Set<number>();

  constructor(
    first: RowFrame,
    numeric: readonly string[] | undefined,
    warn: (message: string) => void,
  ) {
    const { columns } = first;
    const names = uniqueNames(columns.map(({ name }) => name));
    // A blank first name stays, since it is what marks a row index.
    if (columns[0]?.name === "") names[0] = "";
    const chosen = numeric && positionsOf(numeric, first, names);
    this.#columns = columns;
    this.#names = names;
    this.#isDefault = !chosen;
    this.#warn = warn;
    this.#roles = columns.map((column, i) => {
      if (chosen) return chosen.has(i) ? "numbers" : "text";
      if (!holdsPlainNumbers(column)) return "text";
      return first.values(i).some(isCode) ? "codes" : "numbers";
    });
    this.#fields = names.map((name, i) => {
      if (this.#roles[i] !== "codes") return name;
      const metadata = new Map([[NUMERIC_TEXT_KEY, first.markOf(i) ?? ""]]);
      return new Field(name, new Utf8(), true, metadata);
    });
  }

  build(frame: RowFrame): RecordBatch {
    if (frame.columns !== this.#columns) this.#checkChange(frame);
    return batchOf(
      this.#fields.map((field, i) => [field, this.#data(frame, i)]),
    );
  }

  #data(frame: RowFrame, i: number): Data {
    if (this.#roles[i] !== "numbers") {
      return textData(frame.values(i).map(toText));
    }
    const values = frame.numbers(i, this.#widths[i] ?? 0);
    if (this.#columns[i].kind === "vector") {
      const width = this.#widths[i] ??= values.length / frame.rows;
      return vectorColumn(values, width);
    }
    if (this.#isDefault && !this.#spoiled.has(i)) this.#warnOfCode(frame, i);
    return floatColumn(values);
  }

  #warnOfCode(frame: RowFrame, i: number): void {
    const cells = frame.values(i), row = cells.findIndex(isCode);
    if (row < 0) return;
    this.#spoiled.add(i);
    this.#warn(
      `${quote(String(cells[row]))} in ${frame.locate(row)} loses its ` +
        `spelling, as the first rows made column ${quote(this.#names[i])} ` +
        `numeric. To keep it as text, list the others in ${option("columns")}.`,
    );
  }

  #checkChange({ columns, locate }: RowFrame): void {
    for (const [i, column] of columns.entries()) {
      const { name } = column;
      const kind = holdsPlainNumbers(column) || this.#roles[i] === "numbers"
        ? column.kind
        : "text";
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
        sentences(
          `column ${quote(name)} has no value before ${locate(0)}, when the ` +
            "schema was already fixed",
          remedy,
        ),
      );
    }
  }
}
