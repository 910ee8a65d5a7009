// Compares Arrow types in full. Their own names leave out what tells some apart.

import { type arrow, DataType, Field } from "../../base/deps/arrow.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import { quote } from "../../base/text/messages.ts";

/** The key of a field's metadata that names its extension type. */
export const EXTENSION_KEY = "ARROW:extension:name";
const EXTENSION_DETAILS_KEY = "ARROW:extension:metadata";

/**
 * Names a type, so that equal names mean equal values for equal bytes. With
 * `anyLayout`, the names ignore how the same values are laid out in memory.
 */
export function typeName(type: DataType, anyLayout = false): string {
  const inner = (field: Field) => fieldType(field, anyLayout);
  if (DataType.isDictionary(type)) {
    const values = typeName(type.dictionary, anyLayout);
    const order = type.isOrdered ? ", ordered" : "";
    return anyLayout
      ? values
      : `Dictionary<${type.indices}, ${values}${order}>`;
  }
  if (DataType.isDecimal(type)) {
    const { bitWidth, precision, scale } = type;
    return `Decimal${anyLayout ? "" : bitWidth}(${precision}, ${scale})`;
  }
  const kind = /^[^<]*/.exec(String(type))![0];
  const name = !type.children
    ? String(type)
    : `${kind}<${
      DataType.isMap(type)
        ? type.children[0].type.children.map(inner).join(", ")
        : kind.includes("List")
        ? inner(type.children[0])
        : type.children.map((it) => `${quote(it.name ?? "")}: ${inner(it)}`)
          .join(", ")
    }>`;
  if (!DataType.isUnion(type)) {
    return anyLayout ? name.replace(/^Large|View$/, "") : name;
  }
  return `${name} in mode ${type.mode} with tags [${
    (type as arrow.Union).typeIds
  }]`;
}

/** Names a field's type, and what the field adds to it. */
export function fieldType(
  { type, nullable, metadata }: Field,
  anyLayout = false,
): string {
  const extension = metadata.get(EXTENSION_KEY);
  const details = metadata.get(EXTENSION_DETAILS_KEY) ?? "";
  return typeName(type, anyLayout) +
    (extension ? ` as ${JSON.stringify(extension + details)}` : "") +
    (nullable || anyLayout ? "" : ", not null");
}

/** The fields' names, changed only if some are equal. */
export function distinctNames(fields: readonly { name: string }[]): string[] {
  const names = fields.map(({ name }) => name ?? "");
  return new Set(names).size < names.length ? uniqueNames(names) : names;
}

/** A nullable field for the same values in another type, which no extension has. */
export function fieldFor(
  { name, type: before, metadata }: Field,
  type: DataType,
): Field {
  const kept = new Map(metadata);
  if (String(before) !== String(type)) {
    kept.delete(EXTENSION_KEY);
    kept.delete(EXTENSION_DETAILS_KEY);
  }
  return new Field(name, type, true, kept);
}

/**
 * The field as apache-arrow's encoder needs it. That leaves out an empty name,
 * without which Polars refuses the file, but writes an empty String object.
 */
export function encodable(field: Field): Field {
  const children = field.type.children?.map(encodable);
  const isSame =
    children?.every((it: Field, i: number) => it === field.type.children[i]) ??
      true;
  if (field.name && isSame) return field;
  const type = Object.create(field.type, { children: { value: children } });
  return new Field(
    field.name || Object(""),
    type,
    field.nullable,
    field.metadata,
  );
}
