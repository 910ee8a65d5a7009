// What the first rows of a table show of its names and its data.

import { isVector, readCell } from "./cell_shapes.ts";
import { isPlainNumber, MISSING } from "./number_text.ts";
import { spelledVector } from "./vector_cells.ts";

/** A row that is not blank, and the line it starts on. */
export interface SampleRow {
  readonly cells: readonly unknown[];
  readonly line: number;
}

export const textOf = (cell: unknown): string => String(cell ?? "").trim();
export const isWord = (cell: unknown): boolean => readCell(cell) === null;
export const isNumber = (cell: unknown): boolean =>
  (readCell(cell) ?? MISSING) !== MISSING;
export const filled = ({ cells }: SampleRow): number =>
  cells.filter(textOf).length;

/** A vector tells data from names as a number does, so it gives way to one. */
export function withoutVectors(
  rows: readonly SampleRow[],
): readonly SampleRow[] {
  const holdsVector = (cell: unknown) =>
    !(typeof cell === "string" && isPlainNumber(cell)) && isWord(cell) &&
    (isVector(cell) || spelledVector(cell) !== null);
  const positions = new Set<number>();
  for (const { cells } of rows.slice(rows.length >> 1)) {
    cells.forEach((cell, i) => holdsVector(cell) && positions.add(i));
  }
  if (positions.size === 0) return rows;
  return rows.map(({ cells, line }) => ({
    line,
    cells: cells.map((cell, i) =>
      positions.has(i) && holdsVector(cell) ? 0.5 : cell
    ),
  }));
}

export function numericPositions(
  rows: readonly SampleRow[],
  width: number,
): number[] {
  // Titles are above the data, so the lower half speaks for it.
  const body = rows.slice(rows.length >> 1);
  return Array.from({ length: width }, (_, i) => i).filter((i) => {
    const cells = body.map((row) => row.cells[i]);
    const numbers = cells.filter(isNumber).length;
    return numbers * 2 > cells.length ||
      (numbers > 0 && numbers >= cells.filter(isWord).length);
  });
}

/** Whether the numbers are names, like pandas' 0, 1, 2 or a run of years. */
export function labelKind({ cells }: SampleRow): "count" | "years" | null {
  const labels = cells.filter(isNumber).map(textOf);
  if (labels.length < 2) return null;
  if (labels.every((label, i) => label === String(i))) return "count";
  const isNextYear = (label: string, i: number) =>
    /^(19|20)\d\d$/.test(label) && (i === 0 || label > labels[i - 1]);
  return labels.every(isNextYear) ? "years" : null;
}
