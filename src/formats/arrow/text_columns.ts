// Reads Arrow text by the rules for the cells of a CSV file.

import type { Column } from "../../base/types/frame.ts";
import { SAMPLE_ROWS } from "../frames/limits.ts";
import { cellNumbers } from "../text/cell_numbers.ts";
import { NumberParser } from "../text/number_parser.ts";
import { type CellColumn, survey } from "../text/survey.ts";
import { parseVector } from "../text/vector_text.ts";
import type { ArrowColumn, Read } from "./arrow_column.ts";
import { byteValues } from "./byte_views.ts";

/** Marks text that counts as a numeric column. Its value is the decimal mark. */
export const NUMERIC_TEXT_KEY = "dualmeans.numbers";

const SAMPLE_BYTES = 256 * 1024;
const decoder = new TextDecoder();

function textReader(
  column: CellColumn,
  parser: NumberParser,
  part?: number,
): Read {
  return (data, rows, width, place) => {
    const bytesAt = byteValues(data, place), { locate } = place;
    const cellAt = (row: number) => {
      const bytes = bytesAt(row);
      return bytes && decoder.decode(bytes);
    };
    const vectorAt = (row: number) => {
      const bytes = bytesAt(row);
      return bytes && parseVector(bytes, 0, bytes.length);
    };
    const cells = { column, parser, rows, cellAt, vectorAt, locate };
    return cellNumbers(cells, width, part);
  };
}

function surveyed({ name, type }: Column, sample: string[]): ArrowColumn {
  const { column, mark, unit } = survey(name, sample);
  const parser = new NumberParser(mark, unit, true);
  return {
    name,
    type,
    kind: column.kind === "text" ? "other" : column.kind,
    standby: column.standby ?? "named",
    isUnseen: column.kind === "empty",
    read: textReader(column, parser),
    parts: column.parts?.map((part, i) => (
      { ...part, read: textReader(column, parser, i) }
    )),
  };
}

/** Describes a column of text, whose first values tell what it holds. */
export function textColumn(
  name: string,
  type: string,
  metadata: ReadonlyMap<string, string> | undefined,
): ArrowColumn {
  const mark = metadata?.get(NUMERIC_TEXT_KEY);
  const known = mark === "." || mark === "," ? mark : null;
  const kind = mark === undefined ? "other" : "number";
  const column = { name, type, kind } as const;
  const read = textReader(column, new NumberParser(known, "", true));
  if (kind === "number") return { ...column, read };
  return {
    ...column,
    read,
    isUnseen: true,
    see(data, rows, place): ArrowColumn {
      const bytesAt = byteValues(data, place), sample: string[] = [];
      for (let row = 0, size = 0; row < rows && size < SAMPLE_BYTES; row++) {
        const bytes = bytesAt(row);
        if (!bytes?.length) continue;
        size += bytes.length;
        if (sample.push(decoder.decode(bytes)) === SAMPLE_ROWS) break;
      }
      return surveyed(column, sample);
    },
  };
}
