// Lays Arrow fields out as a Parquet schema, with a writer for each leaf.

import { DataType, type Field } from "../../../base/deps/arrow.ts";
import type { SchemaElement } from "../../../base/deps/hyparquet.ts";
import { DualmeansError } from "../../../base/errors.ts";
import { quote } from "../../../base/text/messages.ts";
import { type Element, keptAnnotations, leafElement } from "./elements.ts";
import { LeafWriter } from "./leaf_writer.ts";

/** A field of the output. */
export interface Branch {
  /** The name of the top-level field, for messages. */
  readonly column: string;
  readonly isNullable: boolean;
  /** The lists around it. */
  readonly depth: number;
  /** The definition level at which it is not null. */
  readonly defined: number;
  readonly children: readonly Branch[];
  /** All that lie below it, or itself. */
  readonly leaves: readonly LeafWriter[];
}

export function refuseColumn(column: string, fault: string): never {
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    `Column ${quote(column)} cannot be written as Parquet because ` +
      `${fault}. Write Arrow instead.`,
  );
}

function count(path: readonly SchemaElement[], ...kinds: string[]): number {
  return path.filter((it) => kinds.includes(it.repetition_type!)).length;
}

export class Plan {
  /** The schema, each field before its children. */
  readonly elements: SchemaElement[];
  readonly columns: Branch[];

  constructor(fields: readonly Field[]) {
    const root = { name: "schema", num_children: fields.length };
    this.elements = [root];
    this.columns = fields.map((field) =>
      this.#branch(field, field.name, [root])
    );
  }

  #branch(
    field: Field,
    name: string,
    above: readonly SchemaElement[],
    isKey = false,
  ): Branch {
    const isCoded = DataType.isDictionary(field.type);
    const type: DataType = isCoded ? field.type.dictionary : field.type;
    const isNullable = !isKey && (field.nullable || DataType.isNull(type));
    const column = above.at(1)?.name ?? name;
    const path = [...above];
    const add = (element: Element & { name: string }) => {
      this.elements.push(element);
      path.push(element);
    };
    const own = {
      name,
      repetition_type: isNullable ? "OPTIONAL" : "REQUIRED",
    } as const;
    const levels = {
      column,
      isNullable,
      depth: count(above, "REPEATED"),
      defined: count(above, "REPEATED", "OPTIONAL") + Number(isNullable),
    };
    const group = (children: Branch[]): Branch => (
      { ...levels, children, leaves: children.flatMap(({ leaves }) => leaves) }
    );
    const wrap = (kind: "LIST" | "MAP", name: string, num_children: number) => {
      add({
        ...own,
        num_children: 1,
        converted_type: kind,
        logical_type: { type: kind },
      });
      add({ name, repetition_type: "REPEATED", num_children });
    };

    if (DataType.isMap(type)) {
      wrap("MAP", "key_value", 2);
      const [key, value] = type.children[0].type.children;
      const entries = group([
        this.#branch(key, "key", path, true),
        this.#branch(value, "value", path),
      ]);
      const { depth, defined } = levels;
      return group([{
        ...entries,
        isNullable: false,
        depth: depth + 1,
        defined: defined + 1,
      }]);
    }
    if (
      DataType.isList(type) || DataType.isLargeList(type) ||
      DataType.isFixedSizeList(type)
    ) {
      wrap("LIST", "list", 1);
      return group([this.#branch(type.children[0], "element", path)]);
    }
    if (DataType.isStruct(type) && type.children.length > 0) {
      add({
        ...own,
        num_children: type.children.length,
        ...keptAnnotations(field),
      });
      return group(
        type.children.map((it) => this.#branch(it, it.name ?? "", path)),
      );
    }
    const element = leafElement(type, field) ??
      refuseColumn(column, `the format has no type like ${type}`);
    add({ ...own, ...element, ...keptAnnotations(field) });
    return {
      ...levels,
      children: [],
      leaves: [new LeafWriter(path, levels.depth, levels.defined)],
    };
  }
}
