// Gives the columns of any frame as Arrow, for the writers of formats with types.

import { arrow, type Data, DataType, Field } from "../../base/deps/arrow.ts";
import { quote } from "../../base/text/messages.ts";
import type { Feature } from "../../base/types/chunk.ts";
import { type Frame, holdsPlainNumbers } from "../../base/types/frame.ts";
import { isCsv } from "../csv/csv_frames.ts";
import { CsvValues, featureFinder } from "../csv/csv_values.ts";
import { cellToText } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import {
  type Layout,
  namesOf,
  positionsIn,
  refuseChange,
} from "../frames/row_writer.ts";
import { partitionData } from "../hive/partition_data.ts";
import { isPartition } from "../hive/partitions.ts";
import { floatColumn, vectorColumn } from "../arrow/build_columns.ts";
import { buildData, nullData } from "../arrow/build_data.ts";
import type {
  ColumnSource,
  TypedColumn,
  TypedFrame,
} from "../arrow/typed_frame.ts";
import { distinctNames } from "../arrow/types.ts";

const isNumber = (value: unknown) => value == null || typeof value === "number";

function suits(type: DataType, value: unknown): boolean {
  if (value == null || DataType.isUtf8(type)) return true;
  if (DataType.isBool(type)) return typeof value === "boolean";
  if (String(type) === "Float64") return isNumber(value);
  return String(type) === "List<Float64>" && Array.isArray(value) &&
    value.every(isNumber);
}

/** The first type that holds all the values; text holds any, as JSON if need be. */
function inferType(values: readonly unknown[]): DataType {
  const number = new arrow.Float64();
  const list = new arrow.List(new Field("item", number, true));
  const narrow = values.some((value) => value != null) &&
    [number, new arrow.Bool(), list]
      .find((type) => values.every((value) => suits(type, value)));
  return narrow || new arrow.Utf8();
}

async function featureData(frame: Frame, position: number, feature: Feature) {
  const { width, isVector } = feature;
  const values = frame.columns[position].kind === "empty"
    ? new Float64Array(frame.rows * width).fill(NaN)
    : new Float64Array(await frame.numbers(position, width));
  if (!isVector) return floatColumn(values);
  const isPresent = (row: number) =>
    !values.subarray(row * width, (row + 1) * width).every(Number.isNaN);
  return vectorColumn(values, width, isPresent);
}

async function listCells(
  frame: InputFrame,
  position: number,
): Promise<unknown[]> {
  const cells = await frame.cells(position);
  return Array.from({ length: frame.rows }, (_, row) => cells(row));
}

export class TypedColumns implements ColumnSource {
  readonly #first: Frame;
  readonly #names: string[];
  readonly #features: (Feature | undefined)[];
  readonly #csv: CsvValues;
  /** Per column of the first frame: the type that it is written with. */
  readonly #types: DataType[] = [];
  readonly #fields: (Field | undefined)[] = [];

  constructor({ first, features }: Layout) {
    this.#first = first;
    this.#names = "fields" in first
      ? distinctNames(first.columns)
      : namesOf(first);
    // Vectors as text, booleans and the like stay what they were.
    this.#features = namesOf(first).map(featureFinder(features)).map(
      (feature, i) => {
        const column = first.columns[i];
        return column.kind === "empty" || holdsPlainNumbers(column)
          ? feature
          : undefined;
      },
    );
    this.#csv = new CsvValues(features);
  }

  async of(frame: InputFrame & Partial<TypedFrame>): Promise<TypedColumn[]> {
    const columns: TypedColumn[] = [];
    for (const [i, position] of positionsIn(frame, this.#first).entries()) {
      const name = this.#names[i], data = await this.#data(frame, i, position);
      const declared = position < 0
        ? this.#fields[i]
        : frame.fields?.[position];
      const field = declared?.name === name
        ? declared
        : declared?.clone({ name }) ?? new Field(name, data.type, true);
      this.#fields[i] ??= field;
      columns.push([field, data]);
    }
    return columns;
  }

  async #data(
    frame: InputFrame,
    column: number,
    position: number,
  ): Promise<Data> {
    if (position < 0) {
      return nullData(this.#types[column] ?? new arrow.Null(), frame.rows);
    }
    const own = frame.columns[position];
    if (isPartition(own)) return partitionData(own, frame.rows);
    if (frame.data) {
      const data = await frame.data(position);
      this.#types[column] ??= data.type;
      return data;
    }
    const feature = this.#features[column];
    if (feature) return await featureData(frame, position, feature);
    const values = isCsv(frame)
      ? await this.#csv.read(frame, position)
      : await listCells(frame, position);
    const type = this.#types[column] ??= inferType(values);
    const misfit = values.findIndex((value) => !suits(type, value));
    if (misfit >= 0) {
      refuseChange(
        `${quote(cellToText(values[misfit]))} in ${
          frame.locate(misfit)
        } does ` +
          `not suit column ${quote(this.#names[column])}, which the first ` +
          `rows made ${type}`,
        "move that row to the start, or write CSV or JSON",
      );
    }
    if (values.every((value) => value == null)) {
      return nullData(type, frame.rows);
    }
    const toText = (value: unknown) => value == null ? null : cellToText(value);
    return buildData(type, DataType.isUtf8(type) ? values.map(toText) : values);
  }
}
