// Decides what one Arrow field offers as numbers.

import { option } from "../../base/text/messages.ts";
import { type ArrowColumn, asParts } from "./arrow_column.ts";
import { arrowNumbers } from "./numbers.ts";
import {
  extensionOf,
  type FieldShape,
  isListType,
  isTextType,
  TYPE,
  valueType,
} from "./shapes.ts";
import { fieldData, isSparkVector, sparkVectors } from "./structs.ts";
import { textColumn } from "./text_columns.ts";

const NUMBER_TYPES: number[] = [TYPE.int, TYPE.float, TYPE.decimal];
const TIME_EXTENSION = /period|date|time|duration|interval/i;

/** An extension type gives its numbers a meaning that is not known here. */
function asExtension(column: ArrowColumn, extension: string): ArrowColumn {
  const type = `${extension} (${column.type})`;
  if (TIME_EXTENSION.test(extension)) return { ...column, type, kind: "other" };
  if (extension === "arrow.bool8") {
    const read: ArrowColumn["read"] = (...at) =>
      column.read(...at).map((value) => Math.abs(Math.sign(value)));
    return { ...column, type, kind: "boolean", read };
  }
  const doubt = `its type is ${extension}. Name it in ${option("columns")} ` +
    "to use the numbers that it is stored as";
  return { ...column, type, standby: "named", doubt };
}

function describeStruct(column: ArrowColumn, field: FieldShape): ArrowColumn {
  if (isSparkVector(field.type)) {
    return {
      ...column,
      kind: "vector",
      standby: "fallback",
      read: sparkVectors,
    };
  }
  const parts = field.type.children!.flatMap((child, i) =>
    asParts(
      describeField(child, `${column.name}.${child.name}`),
      (data, place) => fieldData(data, i, place),
    )
  );
  return { ...column, parts };
}

/** Describes a field under this name. */
export function describeField(field: FieldShape, name: string): ArrowColumn {
  const type = String(field.type), isList = isListType(field.type);
  if (isTextType(field.type)) return textColumn(name, type, field.metadata);
  const other = { name, type, kind: "other", read: arrowNumbers } as const;
  if (field.type.typeId === TYPE.struct) return describeStruct(other, field);
  const element = valueType(isList ? field.type.children![0].type : field.type);
  if (element.typeId === TYPE.bool) {
    return { ...other, kind: isList ? "vector" : "boolean", standby: "named" };
  }
  if (!NUMBER_TYPES.includes(element.typeId)) return other;
  const fitsFloat32 = element.typeId === TYPE.float
    ? element.precision! < 2
    : element.typeId === TYPE.int && element.bitWidth! <= 16;
  // The extension types of lists are tensors, and those are vectors.
  if (isList) return { ...other, kind: "vector", fitsFloat32 };
  const column = { ...other, kind: "number", fitsFloat32 } as const;
  const extension = extensionOf(field);
  return extension ? asExtension(column, extension) : column;
}
