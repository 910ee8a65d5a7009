import { DualmeansError } from "../../base/errors.ts";
import { option, quote } from "../../base/text/messages.ts";
import type { Place } from "../frames/vectors.ts";
import { isList } from "./cell_shapes.ts";
import {
  type DecimalMark,
  isPlainNumber,
  MISSING,
  readNumberText,
} from "./number_text.ts";

/** Shows a cell of any type in a message. */
export function showCell(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value !== "object") return String(value);
  return isList(value) ? "a list" : "an object";
}

/** The error for a value that has no place in a numeric column. */
export function notANumber(
  place: Place,
  row: number,
  shown: string,
  fault = "is not a number",
): DualmeansError {
  return new DualmeansError(
    "INVALID_VALUE",
    `In ${place.locate(row)}, ${shown} in column ${quote(place.name)} ` +
      `${fault}. Correct it, or choose other columns with ` +
      `${option("columns")}.`,
  );
}

/** Parses the cells of one column, and holds them to one spelling. */
export class NumberParser {
  /** Null until a cell shows which it is. */
  mark: DecimalMark | null;
  readonly unit: string;
  /** Whether `1.234` counts as a fraction when nothing else settles it. */
  readonly #presumesPoint: boolean;

  constructor(mark: DecimalMark | null, unit: string, presumesPoint: boolean) {
    this.mark = mark;
    this.unit = unit;
    this.#presumesPoint = presumesPoint;
  }

  /** The cell's value, or NaN if it is missing. */
  parse(text: string, place: Place, row: number): number {
    const isUsual = this.mark === "." && this.unit === "";
    if (isUsual && isPlainNumber(text)) return Number(text);
    const reading = readNumberText(text);
    if (reading === MISSING) return NaN;
    if (!reading) throw notANumber(place, row, quote(text));
    const { ".": point, ",": comma } = reading;
    if (point !== comma && !this.mark) {
      if (point === null) this.mark = ",";
      else if (comma === null) this.mark = ".";
      else if (this.#presumesPoint && text.includes(".")) this.mark = ".";
    }
    const value = point === comma ? point : this.mark && reading[this.mark];
    if (value === null) throw this.#unclearMark(text, place, row);
    if (reading.unit !== this.unit && value !== 0) {
      const fault = "is not in the same unit as the first rows";
      throw notANumber(place, row, quote(text), fault);
    }
    return value;
  }

  #unclearMark(text: string, place: Place, row: number): DualmeansError {
    const fault = this.mark
      ? `does not fit the decimal ${this.mark === "." ? "point" : "comma"} ` +
        "that the column is read with. Correct it, or set"
      : "may hold a decimal mark or a thousands separator. Set";
    return new DualmeansError(
      this.mark ? "INVALID_VALUE" : "AMBIGUOUS_INPUT",
      `In ${place.locate(row)}, ${quote(text)} in column ` +
        `${quote(place.name)} ${fault} ${option("decimal")} to "." or ",".`,
    );
  }
}
