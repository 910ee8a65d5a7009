// Builds a nested Arrow column from the levels and values of its leaves.

import {
  type arrow,
  type Data,
  DataType,
  makeData,
} from "../../../base/deps/arrow.ts";
import type { Leaf, Slots } from "../pages/data_page.ts";
import { leafData, type Nulls } from "./leaf_data.ts";
import type { Levels, Node } from "./schema.ts";

/** The slots of a leaf, by its position among those of the file. */
export type SlotsOf = (leaf: number) => { slots: Slots; leaf: Leaf };

/** A field has a place at each slot that starts an item of the list around it. */
function nullsOf(
  { depth, placed, defined }: Levels,
  slots: Slots,
  leaf: Leaf,
): Nulls {
  const { count, rowStarts } = slots,
    isInnermost = depth === leaf.maxRepetition;
  const repetitions = slots.repetitions.content,
    definitions = slots.definitions.content;
  const isFull = definitions.length === 0;
  if (isFull && (isInnermost || depth === 0)) {
    return { length: isInnermost ? count : rowStarts.length, nullCount: 0 };
  }
  const nullBitmap = new Uint8Array(Math.ceil(count / 64) * 8);
  let length = 0, nullCount = 0;
  for (let i = 0; i < count; i++) {
    const level = isFull ? defined : definitions[i];
    if (level < placed || (!isInnermost && repetitions[i] > depth)) continue;
    if (level < defined) nullCount++;
    else nullBitmap[length >>> 3] |= 1 << (length & 7);
    length++;
  }
  if (nullCount === 0) return { length, nullCount };
  return {
    length,
    nullCount,
    nullBitmap: nullBitmap.subarray(0, Math.ceil(length / 8)),
  };
}

function offsetsOf(
  list: Node,
  length: number,
  slots: Slots,
  leaf: Leaf,
): Int32Array {
  const { count, rowStarts } = slots, offsets = new Int32Array(length + 1);
  const repetitions = slots.repetitions.content,
    definitions = slots.definitions.content;
  const isFull = definitions.length === 0;
  if (isFull && leaf.maxRepetition === 1) {
    offsets.set(rowStarts);
    offsets[length] = count;
    return offsets;
  }
  const { depth, placed, defined } = list;
  let lists = 0, items = 0;
  for (let i = 0; i < count; i++) {
    const level = isFull ? leaf.maxDefinition : definitions[i];
    if (level >= placed && repetitions[i] <= depth) offsets[lists++] = items;
    if (level > defined && repetitions[i] <= depth + 1) items++;
  }
  offsets[length] = items;
  return offsets;
}

export function assemble(
  node: Node,
  slotsOf: SlotsOf,
  type: DataType = node.field.type,
): Data {
  const { slots, leaf } = slotsOf(node.leaf),
    nulls = nullsOf(node, slots, leaf);
  if (node.children.length === 0) {
    if (DataType.isStruct(type)) throw new Error("a group has no fields");
    if (nulls.length - nulls.nullCount !== slots.values.count) {
      throw new Error("its levels do not match its values");
    }
    return leafData(slots.values, type, nulls, leaf.type!.startsWith("INT"));
  }
  const children = node.children.map((child, i) =>
    assemble(child, slotsOf, type.children[i].type)
  );
  const valueOffsets = DataType.isStruct(type)
    ? null
    : offsetsOf(node, nulls.length, slots, leaf);
  const expected = valueOffsets?.at(-1) ?? nulls.length;
  if (children.some(({ length }) => length !== expected)) {
    throw new Error("its fields differ in length");
  }
  return valueOffsets
    ? makeData({
      type: type as arrow.List,
      ...nulls,
      valueOffsets,
      child: children[0],
    })
    : makeData({ type: type as arrow.Struct, ...nulls, children });
}
