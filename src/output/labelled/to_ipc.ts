// Turns frames of any format into Arrow IPC frames with the same columns.

import type { Feature } from "../../chunk.ts";
import {
  arrow,
  type Data,
  DataType,
  Field,
  Table,
  tableToIPC,
} from "../../deps/arrow.ts";
import type { InputFrame } from "../../input/byte_frames.ts";
import { ByteReader } from "../../input/bytes/byte_reader.ts";
import type { Frame } from "../../input/frame.ts";
import { type IpcFrame, ipcStreamFrames } from "../../input/ipc/ipc_frames.ts";
import { quote } from "../../input/messages.ts";
import { batchOf, floatColumn, vectorColumn } from "../arrow_columns.ts";
import { buildData } from "./build_data.ts";
import { cellToText } from "./cells.ts";
import { CsvValues, featureFinder } from "./csv_values.ts";
import {
  type Layout,
  namesOf,
  positionsIn,
  refuseChange,
} from "./row_writer.ts";

const isNumber = (value: unknown) => value == null || typeof value === "number";

function suits(type: DataType, value: unknown): boolean {
  if (value == null || DataType.isUtf8(type)) return true;
  if (DataType.isBool(type)) return typeof value === "boolean";
  if (!DataType.isList(type)) return isNumber(value);
  return Array.isArray(value) && value.every(isNumber);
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
    : await frame.numbers(position, width) as Float64Array;
  if (!isVector) return floatColumn(values);
  const isPresent = (row: number) =>
    !values.subarray(row * width, (row + 1) * width).every(Number.isNaN);
  return vectorColumn(values, width, isPresent);
}

export class IpcConverter {
  readonly #first: Frame;
  readonly #names: string[];
  readonly #features: (Feature | undefined)[];
  readonly #csv: CsvValues;
  /** Per column of the first frame: the type that it is written with. */
  readonly #types: DataType[] = [];

  constructor({ first, features }: Layout) {
    this.#first = first;
    this.#names = namesOf(first);
    this.#features = this.#names.map(featureFinder(features));
    this.#csv = new CsvValues(features);
  }

  async convert(frame: InputFrame): Promise<IpcFrame> {
    if (frame.format === "ipc") return frame;
    const columns: [string, Data][] = [];
    for (const [i, position] of positionsIn(frame, this.#first).entries()) {
      columns.push([this.#names[i], await this.#data(frame, i, position)]);
    }
    const bytes = tableToIPC(new Table(batchOf(columns)), "stream");
    const frames = ipcStreamFrames(ByteReader.of(bytes), frame.origin, console);
    return (await frames.next()).value;
  }

  async #data(
    frame: Exclude<InputFrame, IpcFrame>,
    column: number,
    position: number,
  ): Promise<Data> {
    if (position < 0) {
      const type = this.#types[column] ?? new arrow.Null();
      return buildData(type, new Array(frame.rows).fill(null));
    }
    if (frame.format === "parquet") {
      const { parquetData } = await import("./parquet_data.ts");
      return await parquetData(frame, position);
    }
    const feature = this.#features[column];
    if (feature) return await featureData(frame, position, feature);
    const values = frame.format === "csv"
      ? await this.#csv.read(frame, position)
      : frame.cells(position);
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
    const toText = (value: unknown) => value == null ? null : cellToText(value);
    return buildData(type, DataType.isUtf8(type) ? values.map(toText) : values);
  }
}
