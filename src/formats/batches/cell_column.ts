// Turns one column of a format without types, such as CSV, into Arrow. Its first
// rows settle the type.

import {
  arrow,
  type Data,
  type DataType,
  Field,
} from "../../base/deps/arrow.ts";
import { DualmeansError } from "../../base/errors.ts";
import { quote, subject } from "../../base/text/messages.ts";
import { type Frame, holdsPlainNumbers } from "../../base/types/frame.ts";
import { floatColumn } from "../arrow/build_columns.ts";
import { buildData } from "../arrow/build_data.ts";
import { textData } from "../arrow/build_text.ts";
import { NUMERIC_TEXT_KEY } from "../arrow/text_columns.ts";
import { isCsv } from "../csv/csv_frames.ts";
import { cellToText } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { isRows } from "../rows/row_frame.ts";
import { readCell } from "../text/cell_shapes.ts";
import { isCode } from "../text/codes.ts";

type Warn = (message: string) => void;
type Test = (cell: unknown) => boolean;

export interface CellColumn {
  readonly type: DataType;
  readonly metadata?: ReadonlyMap<string, string>;
  read(frame: InputFrame, position: number): Promise<Data>;
}

const KEEP_AS_TEXT = "name that column in the text option of readBatches";

const isBoolean: Test = (cell) => typeof cell === "boolean";
const isNumber: Test = (cell) => readCell(cell) !== null;
const isNumberList: Test = (cell) =>
  Array.isArray(cell) && cell.every((x) => x == null || typeof x === "number");

async function cellsOf(frame: Frame, position: number): Promise<unknown[]> {
  if (frame.rows === 0) return [];
  const cells = await frame.cells(position);
  return Array.from({ length: frame.rows }, (_, row) => cells(row));
}

async function numbersOf(
  frame: Frame,
  position: number,
): Promise<Float64Array> {
  return new Float64Array(frame.rows ? await frame.numbers(position, 1) : []);
}

/** The first row with a code, or −1. Only whole numbers need a look at their text. */
async function findCode(frame: Frame, position: number, values: Float64Array) {
  if (frame.rows === 0) return -1;
  const cells = await frame.cells(position);
  return values.findIndex((x, row) =>
    Number.isInteger(x) && isCode(cells(row))
  );
}

async function suitedCells(frame: Frame, position: number, suits: Test) {
  const cells = await cellsOf(frame, position);
  const row = cells.findIndex((cell) => cell != null && !suits(cell));
  if (row < 0) return cells;
  throw new DualmeansError(
    "INVALID_VALUE",
    `${subject(frame.locate(row))} has ${
      quote(cellToText(cells[row]))
    } in column ` +
      `${
        quote(frame.columns[position].name)
      }, which does not fit the type of the first rows. ` +
      `Correct it, or ${KEEP_AS_TEXT}.`,
  );
}

/** Values that need no parsing, as JSON has them. */
function valueColumn(type: DataType, suits: Test): CellColumn {
  const read: CellColumn["read"] = async (frame, position) =>
    buildData(type, await suitedCells(frame, position, suits));
  return { type, read };
}

export function textColumn(metadata?: CellColumn["metadata"]): CellColumn {
  const toText = (cell: unknown) => cell == null ? null : cellToText(cell);
  const read: CellColumn["read"] = async (frame, position) =>
    textData((await cellsOf(frame, position)).map(toText));
  return { type: new arrow.Utf8(), metadata, read };
}

export function numberColumn(warn: Warn): CellColumn {
  let hasWarned = false;
  return {
    type: new arrow.Float64(),
    async read(frame, position) {
      const values = await numbersOf(frame, position).catch(async (error) => {
        // The parser's remedy, to choose other columns, would not help here.
        await suitedCells(frame, position, isNumber);
        throw error;
      });
      const row = hasWarned ? -1 : await findCode(frame, position, values);
      if (row >= 0) {
        hasWarned = true;
        warn(
          `A code in ${
            frame.locate(row)
          } loses its spelling, as the first rows made ` +
            `column ${
              quote(frame.columns[position].name)
            } numeric. To keep it, ` +
            `${KEEP_AS_TEXT}.`,
        );
      }
      return floatColumn(values);
    },
  };
}

/** Codes stay text. So do numbers with a fault, which then stops only those who use them. */
async function numbersOrText(frame: InputFrame, position: number, warn: Warn) {
  const values = await numbersOf(frame, position).catch((error) => {
    if (error?.code === "INVALID_VALUE") return null;
    throw error;
  });
  if (values && await findCode(frame, position, values) < 0) {
    return numberColumn(warn);
  }
  const mark = isRows(frame)
    ? frame.markOf(position)
    : isCsv(frame) && frame.decimal;
  return textColumn(new Map([[NUMERIC_TEXT_KEY, mark || ""]]));
}

/** Whatever is neither a number, a boolean nor a list of numbers is text, if need be JSON. */
export async function chooseCellColumn(
  frame: InputFrame,
  position: number,
  warn: Warn,
): Promise<CellColumn> {
  const column = frame.columns[position];
  if (column.kind === "number") {
    return await numbersOrText(frame, position, warn);
  }
  if (holdsPlainNumbers(column)) {
    const item = new Field("item", new arrow.Float64(), true);
    return valueColumn(new arrow.List(item), isNumberList);
  }
  const holdsBooleans = column.kind === "boolean" &&
    (await cellsOf(frame, position)).every((it) => it == null || isBoolean(it));
  return holdsBooleans
    ? valueColumn(new arrow.Bool(), isBoolean)
    : textColumn();
}
