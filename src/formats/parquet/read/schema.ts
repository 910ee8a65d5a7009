// Reads a Parquet schema as a tree of Arrow fields.

import { arrow, DataType, Field } from "../../../base/deps/arrow.ts";
import {
  type FileMetaData,
  parquetSchema,
  type SchemaElement,
  type SchemaTree,
} from "../../../base/deps/hyparquet.ts";
import { EXTENSION_KEY, fieldFor } from "../../arrow/types.ts";
import type { Leaf } from "../pages/data_page.ts";
import { StoredField } from "./stored_field.ts";
import {
  annotationOf,
  EXTENSIONS,
  isLayoutOf,
  leafType,
  widthOf,
} from "./leaf_types.ts";

/** Levels are held in bytes. */
const MAX_LEVEL = 255;

/** Where a field lies, in the levels of the leaves below it. */
export interface Levels {
  /** The lists around it. */
  readonly depth: number;
  /** The definition levels from which it has a place, and from which it is not null. */
  readonly placed: number;
  readonly defined: number;
}

export interface Node extends Levels {
  /**
   * The field as it is decoded: nullable and in the plainest layout, so that
   * the files of different writers agree.
   */
  readonly field: Field;
  /** The field as its writer had it: large, fixed, coded or never null. */
  readonly declared: Field;
  readonly children: readonly Node[];
  /** The position of its first leaf among those of the file. */
  readonly leaf: number;
  /** Whether nothing marks it as a list, even if it is decoded as one. */
  readonly isUnmarked?: boolean;
}

const isRepeated = ({ element }: SchemaTree) =>
  element.repetition_type === "REPEATED";

const valuesOf = (hint?: Field) =>
  DataType.isDictionary(hint?.type) ? hint.type.dictionary : hint?.type;

/** Whether the repeated field of a list is the item itself, as it once was. */
function isItem({ element, children }: SchemaTree, list: string): boolean {
  if (children.length !== 1 || isRepeated(children[0])) return true;
  // A lone number stays a number, so that such a list is a vector.
  const { element: only, children: below } = children[0];
  const type = below.length === 0 && only.type && leafType(only);
  return [`${list}_tuple`, "array"].includes(element.name) &&
    !(DataType.isInt(type) || DataType.isFloat(type) ||
      DataType.isDecimal(type));
}

function listType(item: Field, hint?: DataType): DataType {
  if (DataType.isLargeList(hint)) return new arrow.LargeList(item);
  if (!DataType.isFixedSizeList(hint)) return new arrow.List(item);
  return new arrow.FixedSizeList(hint.listSize, item);
}

type Shape = Pick<Node, "children"> & { type: DataType; declared: DataType };

export class SchemaReader {
  readonly leaves: Leaf[] = [];
  readonly nodes: Node[];
  readonly #int96Units: ReadonlyMap<number, arrow.TimeUnit>;
  #dictionaries = 0;

  /** `hints` are the fields of the Arrow schema that the file notes, if any. */
  constructor(
    metadata: FileMetaData,
    hints: readonly (Field | null)[],
    int96Units: ReadonlyMap<number, arrow.TimeUnit> = new Map(),
  ) {
    this.#int96Units = int96Units;
    const top = { depth: 0, placed: 0, defined: 0 };
    const root = parquetSchema(metadata);
    // A tool that reorders columns may copy the noted schema as it was.
    const byName = new Map(hints.map((hint) => [hint?.name, hint]));
    const matched = root.children.map(({ element: { name } }, i) =>
      hints[i]?.name === name ? hints[i] : byName.get(name) ?? null
    );
    this.nodes = this.#members(root, top, matched);
  }

  #members(
    { children }: SchemaTree,
    levels: Levels,
    hints?: readonly (Field | null)[] | null,
  ): Node[] {
    const noted = hints?.length === children.length ? hints : [];
    return children.map((tree, i) =>
      this.#field(tree, levels, noted[i] ?? undefined)
    );
  }

  #field(tree: SchemaTree, above: Levels, hint?: Field): Node {
    const { element } = tree,
      isOptional = element.repetition_type !== "REQUIRED";
    if (isRepeated(tree)) {
      const list = { name: element.name, repetition_type: "REQUIRED" } as const;
      const shape = () => this.#list(tree, true, above, hint);
      return { ...this.#node(list, above, hint, shape), isUnmarked: true };
    }
    const levels = { ...above, defined: above.defined + Number(isOptional) };
    const isUnmarked = annotationOf(element) !== "LIST";
    return { ...this.#value(tree, element, levels, hint), isUnmarked };
  }

  #value(
    tree: SchemaTree,
    element: SchemaElement,
    levels: Levels,
    hint?: Field,
  ): Node {
    return this.#node(element, levels, hint, () => {
      const [only, second] = tree.children, annotation = annotationOf(element);
      if (!only && element.type) return this.#leaf(element, levels, hint);
      const wraps = only && !second && isRepeated(only);
      if (wraps && annotation.startsWith("MAP") && only.children.length === 2) {
        return this.#map(only, levels, hint);
      }
      if (wraps && /^(LIST|MAP)/.test(annotation)) {
        return this.#list(only, isItem(only, element.name), levels, hint);
      }
      const children = this.#members(tree, levels, valuesOf(hint)?.children);
      const type = new arrow.Struct(children.map(({ field }) => field));
      const declared = new arrow.Struct(children.map((it) => it.declared));
      return { children, type, declared };
    });
  }

  #node(
    element: SchemaElement,
    levels: Levels,
    hint: Field | undefined,
    shape: () => Shape,
  ): Node {
    if (levels.defined > MAX_LEVEL) throw new Error("it is nested too deeply");
    if (typeof element.name !== "string") throw new Error("a name is missing");
    const leaf = this.leaves.length, { children, type, declared } = shape();
    const metadata = new Map(hint?.metadata);
    const extension = EXTENSIONS[annotationOf(element)];
    if (extension && !metadata.has(EXTENSION_KEY)) {
      metadata.set(EXTENSION_KEY, extension);
    }
    const isNullable = element.repetition_type === "OPTIONAL";
    const whole = new Field(element.name, declared, isNullable, metadata);
    const field = fieldFor(whole, type);
    return {
      ...levels,
      field,
      declared: new StoredField(whole, element),
      children,
      leaf,
    };
  }

  #leaf(element: SchemaElement, levels: Levels, hint?: Field): Shape {
    const noted = valuesOf(hint),
      unit = this.#int96Units.get(this.leaves.length);
    const type = leafType(
      element,
      unit === undefined ? noted : new arrow.Timestamp(unit),
    );
    this.leaves.push({
      type: element.type,
      width: widthOf(element),
      maxRepetition: levels.depth,
      maxDefinition: levels.defined,
    });
    let declared = noted && isLayoutOf(noted, type) ? noted : type;
    if (DataType.isDictionary(hint?.type)) {
      const { indices, isOrdered } = hint.type, id = this.#dictionaries++;
      declared = new arrow.Dictionary(declared, indices, id, isOrdered);
    }
    return { children: [], type, declared };
  }

  #items(tree: SchemaTree, isWhole: boolean, list: Levels, hint?: Field): Node {
    const defined = list.defined + 1, itemHint = valuesOf(hint)?.children?.[0];
    const levels = { depth: list.depth + 1, placed: defined, defined };
    return isWhole
      ? this.#value(tree, tree.element, levels, itemHint)
      : this.#field(tree.children[0], levels, itemHint);
  }

  #list(
    tree: SchemaTree,
    isWhole: boolean,
    levels: Levels,
    hint?: Field,
  ): Shape {
    const item = this.#items(tree, isWhole, levels, hint);
    const type = new arrow.List(item.field.clone({ name: "item" }));
    return {
      children: [item],
      type,
      declared: listType(item.declared, hint?.type),
    };
  }

  #map(tree: SchemaTree, levels: Levels, hint?: Field): Shape {
    // Old writers annotate the entries too, as if they were the map.
    const element = { name: "entries", repetition_type: "REQUIRED" } as const;
    const entries = this.#items({ ...tree, element }, true, levels, hint);
    const mapOf = ([key, value]: Field[]) => {
      const entry = new arrow.Struct([
        Object.assign(key, { nullable: false }),
        value,
      ]);
      return new arrow.Map_(new Field("entries", entry as arrow.Struct, false));
    };
    const type = mapOf(entries.field.type.children);
    return {
      children: [entries],
      type,
      declared: mapOf(entries.declared.type.children),
    };
  }
}
