// Reads the cells of a sheet as JavaScript values.

import { damaged } from "../../base/text/messages.ts";
import { timeText } from "./dates.ts";
import type { Workbook } from "./workbook.ts";
import {
  type Attributes,
  StringRuns,
  unescapeText,
  visitPieces,
} from "./xml.ts";

/** Column XFD. */
const MAX_SHEET_COLUMNS = 16_384;

/** A row that is not blank. Its cells have holes where the sheet has none. */
export interface SheetRow {
  cells: unknown[];
  /** As the sheet numbers it. */
  readonly line: number;
}

/** The column of a reference such as `AB12`, counted from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) {
    column = column * 26 + (reference.charCodeAt(i) & 31);
  }
  return column - 1;
}

/** The cell's value, or undefined if it makes no sense. */
function valueOf(
  text: string,
  { t: type, s: style }: Attributes,
  book: Workbook,
): unknown {
  switch (type) {
    case "s":
      return book.strings[Number(text)];
    case "b":
      return text === "1" || text === "true";
    case "str":
      return unescapeText(text);
    case "inlineStr":
    case "e":
    case "d":
      return text;
  }
  const value = Number(text), kind = book.timeKinds[Number(style ?? 0)];
  if (Number.isNaN(value)) return undefined;
  return kind ? timeText(value, kind, book.dateSystem) : value;
}

/** The rows of the first sheet, in runs. */
export async function* sheetRows(
  book: Workbook,
  origin: string,
  warn: (message: string) => void,
): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [], runs = new StringRuns();
  let row: SheetRow = { cells: [], line: 0 }, cell: Attributes = {};
  let column = -1, stored = "", hasFormula = false, hasWarned = false;

  function endCell(): void {
    const isUnknown = stored === ""
      ? cell.t !== "str"
      : stored === "0" && book.isUncalculated;
    if (hasFormula && isUnknown && !hasWarned) {
      hasWarned = true;
      warn(
        `A formula in row ${row.line} of ${origin} seems never to have been ` +
          `calculated, and is read as ${stored || "missing"}. Open the ` +
          "workbook in a spreadsheet, and save it.",
      );
    }
    if (stored === "") return;
    const value = valueOf(stored, cell, book);
    if (value === undefined || !(column >= 0 && column < MAX_SHEET_COLUMNS)) {
      throw damaged(`row ${row.line} of ${origin}`, "a value is damaged");
    }
    if (value !== "") row.cells[column] = value;
  }

  const pieces = visitPieces(book.sheet, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes;
        column = cell.r ? columnOf(cell.r) : column + 1;
        stored = "";
        hasFormula = false;
      } else if (name === "row") {
        row = { cells: [], line: Number(attributes.r) || row.line + 1 };
        column = -1;
      } else runs.open(name);
    },
    close(name, text) {
      if (name === "v") stored = text;
      else if (name === "c") endCell();
      else if (name === "f") hasFormula = true;
      else if (name === "is") stored = runs.take();
      else if (name !== "row") runs.close(name, text);
      else if (row.cells.some((it) => typeof it !== "string" || it.trim())) {
        rows.push(row);
      }
    },
  }, origin);
  for await (const _ of pieces) yield rows.splice(0);
}
