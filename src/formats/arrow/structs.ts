// Reads the fields of Arrow structs, and the struct that is a Spark ML vector.

import { packVectors, type Place } from "../frames/vectors.ts";
import { listValues, nullTest, refuse, scalars } from "./numbers.ts";
import {
  type DataShape,
  isListType,
  TYPE,
  type TypeShape,
  withChanges,
} from "./shapes.ts";

const SPARK_FIELDS = "type,size,indices,values";
const SPARK_SPARSE = 0;
const SPARK_DENSE = 1;

/** A struct's field, which is null wherever the struct is. */
export function fieldData(
  struct: DataShape,
  field: number,
  place: Place,
): DataShape {
  const child = struct.children[field], { length } = struct;
  if (!(child?.length >= length)) refuse(place, "it is too short");
  const isAbsent = nullTest(struct, place);
  if (!isAbsent) return child;
  const isNull = nullTest(child, place), { offset } = child;
  const nullBitmap = new Uint8Array(Math.ceil((offset + length) / 8));
  for (let row = 0; row < length; row++) {
    if (isAbsent(row) || isNull?.(row)) continue;
    nullBitmap[(offset + row) >>> 3] |= 1 << ((offset + row) & 7);
  }
  return withChanges(child, { length, nullBitmap, nullCount: -1 });
}

export function isSparkVector({ typeId, children }: TypeShape): boolean {
  if (typeId !== TYPE.struct) return false;
  if (children!.map(({ name }) => name).join() !== SPARK_FIELDS) return false;
  const [kind, , , values] = children!.map(({ type }) => type);
  return kind.typeId === TYPE.int && isListType(values) &&
    values.children![0].type.typeId === TYPE.float;
}

/** Implements `Frame.numbers` for dense and sparse rows, in any mix. */
export function sparkVectors(
  data: DataShape,
  rows: number,
  width: number,
  place: Place,
): Float64Array {
  const field = (i: number) => fieldData(data, i, place);
  const kinds = scalars(field(0), 0, rows, place);
  const valuesAt = listValues(field(3), rows, place);
  // A writer that saw only dense rows may have given these two no type.
  const hasSparse = kinds.includes(SPARK_SPARSE);
  const sizes = hasSparse ? scalars(field(1), 0, rows, place) : [];
  const indicesAt = hasSparse ? listValues(field(2), rows, place) : null;
  return packVectors(place, rows, width, (row) => {
    if (Number.isNaN(kinds[row])) return null;
    const values = valuesAt(row);
    if (kinds[row] === SPARK_DENSE) return values;
    if (kinds[row] !== SPARK_SPARSE) {
      refuse(place, "a vector is neither dense nor sparse");
    }
    const indices = indicesAt!(row) ?? [];
    return { size: sizes[row], indices, values: values ?? [] };
  });
}
