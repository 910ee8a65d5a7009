// Settles the fields of the batches from the first frame.

import { type Data, DataType, Field } from "../../base/deps/arrow.ts";
import { quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { isDefaultFeature } from "../../features/columns/default_columns.ts";
import { schemaColumns } from "../arrow/columns.ts";
import { ROLE_KEY, roleOf } from "../arrow/roles.ts";
import type { TypedFrame } from "../arrow/typed_frame.ts";
import { fieldFor } from "../arrow/types.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { namesOf } from "../frames/row_writer.ts";
import { partitionData } from "../hive/partition_data.ts";
import { isPartition } from "../hive/partitions.ts";
import {
  type CellColumn,
  chooseCellColumn,
  numberColumn,
  textColumn,
} from "./cell_column.ts";

/** One column of the batches. */
export interface Slot {
  readonly field: Field;
  /** What the first frame had. */
  readonly column: Column;
  /** Reads it from cells, if they can give its type. */
  readonly cells?: CellColumn;
}

/** Null if the column has nothing but cells. */
export async function typedData(
  frame: InputFrame,
  position: number,
): Promise<Data | null> {
  const column = frame.columns[position];
  if (isPartition(column)) return partitionData(column, frame.rows);
  return await frame.data?.(position) ?? null;
}

async function slotOf(
  frame: InputFrame & Partial<TypedFrame>,
  position: number,
  name: string,
  warn: (message: string) => void,
): Promise<Slot> {
  const column = frame.columns[position];
  const { type } = await typedData(frame, position) ?? {};
  if (!type) {
    if (column.doubt) {
      warn(`Column ${quote(name)} is kept as text because ${column.doubt}.`);
    }
    const cells = await chooseCellColumn(frame, position, warn);
    const field = new Field(name, cells.type, true, new Map(cells.metadata));
    return { field, column, cells };
  }
  const declared = frame.fields?.[position] ?? new Field(name, type);
  const cells = DataType.isUtf8(type)
    ? textColumn()
    : String(type) === "Float64"
    ? numberColumn(warn)
    : undefined;
  return { field: fieldFor(declared.clone({ name }), type), column, cells };
}

/** The batches get the default features that the frame has. */
export async function slotsOf(
  first: InputFrame,
  warn: (message: string) => void,
): Promise<Slot[]> {
  const names = namesOf(first), slots: Slot[] = [];
  // A blank first name stays, since it is what marks a row index.
  if (first.columns[0]?.name === "") names[0] = "";
  for (const [position, name] of names.entries()) {
    slots.push(await slotOf(first, position, name, warn));
  }
  const fields = slots.map(({ field }) => field);
  schemaColumns({ fields, metadata: first.metadata }).forEach((seen, i) => {
    const role = isDefaultFeature(seen) && roleOf(slots[i].column);
    if (role) fields[i].metadata.set(ROLE_KEY, role);
  });
  return slots;
}
