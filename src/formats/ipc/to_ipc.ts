// Turns frames of any format into Arrow IPC frames with the same columns.

import {
  arrow,
  type Data,
  DataType,
  Field,
  Table,
  tableToIPC,
} from "../../base/deps/arrow.ts";
import { quote } from "../../base/text/messages.ts";
import type { Feature } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import { batchOf, floatColumn, vectorColumn } from "../arrow/build_columns.ts";
import { buildData } from "../arrow/build_data.ts";
import { ByteReader } from "../bytes/byte_reader.ts";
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
import { type IpcFrame, ipcStreamFrames, isIpc } from "./ipc_frames.ts";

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

async function listCells(
  frame: InputFrame,
  position: number,
): Promise<unknown[]> {
  const cells = await frame.cells(position);
  return Array.from({ length: frame.rows }, (_, row) => cells(row));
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
    if (isIpc(frame)) return frame;
    const columns: [string, Data][] = [];
    for (const [i, position] of positionsIn(frame, this.#first).entries()) {
      columns.push([this.#names[i], await this.#data(frame, i, position)]);
    }
    const bytes = tableToIPC(new Table(batchOf(columns)), "stream");
    const frames = ipcStreamFrames(ByteReader.of(bytes), frame.origin, console);
    return (await frames.next()).value;
  }

  async #data(
    frame: InputFrame,
    column: number,
    position: number,
  ): Promise<Data> {
    if (position < 0) {
      const type = this.#types[column] ?? new arrow.Null();
      return buildData(type, new Array(frame.rows).fill(null));
    }
    if (frame.data) return await frame.data(position);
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
    const toText = (value: unknown) => value == null ? null : cellToText(value);
    return buildData(type, DataType.isUtf8(type) ? values.map(toText) : values);
  }
}
