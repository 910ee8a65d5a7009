// Describes the top-level fields of a Parquet schema as columns.

import {
  type FileMetaData,
  parquetSchema,
  type SchemaElement,
  type SchemaTree,
} from "../../base/deps/hyparquet.ts";
import { pandasIndexNames } from "../../base/text/column_names.ts";
import type { Column } from "../../base/types/frame.ts";

const NUMBER_TYPE = /^(U?INT(EGER|_?\d+)|FLOAT(16)?|DOUBLE|DECIMAL)$/;
const NARROW_TYPE = /^(U?INT_(8|16)|FLOAT(16)?)$/;

/** The most specific of the three types that a field may state. */
export function typeOf(
  { converted_type, logical_type, type }: SchemaElement,
): string {
  return converted_type ?? logical_type?.type ?? type ?? "STRUCT";
}

/** The element of a list, in the standard layout or the older flat one. */
function listElement({ element, children }: SchemaTree) {
  if (typeOf(element) !== "LIST" || children.length !== 1) return undefined;
  const [repeated] = children;
  if (repeated.children.length > 1) return undefined;
  return (repeated.children.at(0) ?? repeated).element;
}

function describe(tree: SchemaTree): Omit<Column, "name"> {
  const inList = listElement(tree);
  const element = inList ?? tree.element;
  const valueType = typeOf(element);
  const type = inList ? `LIST<${valueType}>` : valueType;
  // INT96 holds timestamps, and a bare repeated field is not assembled.
  const isNumber = NUMBER_TYPE.test(valueType) && valueType !== "INT96" &&
    tree.element.repetition_type !== "REPEATED";
  if (!isNumber) return { kind: "other", type };
  const fitsFloat32 = NARROW_TYPE.test(valueType);
  return { kind: inList ? "vector" : "number", type, fitsFloat32 };
}

export function parquetColumns(metadata: FileMetaData): Column[] {
  for (const element of metadata.schema) {
    // hyparquet applies a scale only under the older of the two annotations.
    if (element.logical_type?.type !== "DECIMAL") continue;
    element.converted_type = "DECIMAL";
    element.scale = element.logical_type.scale;
  }
  const pandas = metadata.key_value_metadata?.find((e) => e.key === "pandas");
  const indexNames = pandasIndexNames(pandas?.value);
  return parquetSchema(metadata).children.map((tree) => {
    const { name } = tree.element;
    return { name, isIndex: indexNames.includes(name), ...describe(tree) };
  });
}

/** The metadata under which hyparquet rounds no decimal and no timestamp. */
export function withoutConversions(metadata: FileMetaData): FileMetaData {
  const schema = metadata.schema.map((element) =>
    ["LIST", "UUID"].includes(typeOf(element))
      ? element
      : { ...element, converted_type: undefined, logical_type: undefined }
  );
  return { ...metadata, schema };
}
