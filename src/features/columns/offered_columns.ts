// Lists what a frame offers as features: its columns, and the parts within them.

import { DualmeansError } from "../../base/errors.ts";
import { isRowIndex, uniqueNames } from "../../base/text/column_names.ts";
import type { NumberArray } from "../../base/types/chunk.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import { foldName } from "./find_columns.ts";

/** A column or a part under its unique name, with its place in the frame. */
export interface Located extends Column {
  readonly position: number;
  /** Its position among the parts of that column, if it is one. */
  readonly part?: number;
}

/** Decodes a column or a part, as `Frame.numbers` does. */
export async function numbersOf(
  frame: Frame,
  { position, part }: Located,
  width: number,
): Promise<NumberArray> {
  return await frame.numbers(position, width, part);
}

function isUnseen({ isUnseen, parts }: Column): boolean {
  return Boolean(isUnseen || parts?.some((part) => part.isUnseen));
}

/** Looks at the values of only those columns that could be wanted. */
async function inspectColumns(
  frame: Frame,
  names: readonly string[],
  wanted: readonly string[],
  seeksDefaults: boolean,
): Promise<Column[]> {
  const columns = [...frame.columns];
  if (!frame.inspect || frame.rows === 0) return columns;
  const present = new Set(names), folded = new Set(wanted.map(foldName));
  const seeksAll = seeksDefaults || wanted.some((name) => !present.has(name));
  for (const [i, column] of columns.entries()) {
    if (!isUnseen(column)) continue;
    const isNamed = [names[i], ...column.parts?.map(({ name }) => name) ?? []]
      .some((name) => folded.has(foldName(name)));
    if (!isNamed && !seeksAll) continue;
    try {
      columns[i] = await frame.inspect(i);
    } catch (error) {
      // A column that nobody asked for may be unreadable.
      if (isNamed || !(error instanceof DualmeansError)) throw error;
    }
  }
  return columns;
}

/** The columns, followed by those of their parts whose names are free. */
export async function offeredColumns(
  frame: Frame,
  wanted: readonly string[],
  seeksDefaults: boolean,
): Promise<Located[]> {
  const names = uniqueNames(frame.columns.map(({ name }) => name));
  const columns = await inspectColumns(frame, names, wanted, seeksDefaults);
  const offered: Located[] = columns.map((column, position) => ({
    ...column,
    name: names[position],
    isIndex: column.isIndex || isRowIndex(column.name, position),
    position,
  }));
  const taken = new Set(names);
  columns.forEach(({ parts }, position) =>
    parts?.forEach((column, part) => {
      if (!taken.has(column.name)) offered.push({ ...column, position, part });
      taken.add(column.name);
    })
  );
  return offered;
}
