// Takes a nested Arrow column apart into the levels and values of its leaves.

import { type Data, DataType } from "../../../base/deps/arrow.ts";
import { quote } from "../../../base/text/messages.ts";
import { refuseChange } from "../../frames/row_writer.ts";
import { copier } from "./leaf_values.ts";
import { type Branch, refuseColumn } from "./plan.ts";

/** Writes the items from `start` to `end`, the first at this repetition level. */
type Emit = (start: number, end: number, repetition: number) => void;

function blank(
  { leaves }: Branch,
  repetition: number,
  definition: number,
): void {
  for (const leaf of leaves) {
    leaf.addLevels(1, repetition, repetition, definition);
  }
}

function eachItem(
  { depth }: Branch,
  emit: (item: number, repetition: number) => void,
): Emit {
  return (start, end, first) => {
    for (let i = start; i < end; i++) emit(i, i === start ? first : depth);
  };
}

function codedItems(branch: Branch, { dictionary, values: keys }: Data): Emit {
  const parts = dictionary?.data ?? [];
  const emits = parts.map((part) => shredder(branch, part));
  return eachItem(branch, (item, repetition) => {
    let key = Number(keys[item]), part = 0;
    while (key >= parts[part]?.length) key -= parts[part++].length;
    if (key < 0 || part === parts.length) {
      throw new Error("a key is not in its dictionary");
    }
    emits[part](key, key + 1, repetition);
  });
}

function listItems(
  branch: Branch,
  { valueOffsets, stride, children }: Data,
): Emit {
  const emit = shredder(branch.children[0], children[0]);
  const startOf = (list: number) =>
    valueOffsets ? Number(valueOffsets[list]) : list * stride;
  return eachItem(branch, (list, repetition) => {
    const start = startOf(list), end = startOf(list + 1);
    if (start === end) blank(branch, repetition, branch.defined);
    else emit(start, end, repetition);
  });
}

/** As `shredder`, for items that are not null. */
function presentItems(branch: Branch, data: Data): Emit {
  const { column, depth, defined, children, leaves: [leaf] } = branch;
  if (data.dictionary && children.length === 0) {
    leaf.addCategories(data.dictionary);
  }
  if (DataType.isDictionary(data.type)) return codedItems(branch, data);
  if (DataType.isStruct(data.type)) {
    const emits = children.map((child, i) => shredder(child, data.children[i]));
    return (start, end, first) =>
      emits.forEach((emit) => emit(start, end, first));
  }
  if (children.length > 0) return listItems(branch, data);
  const copy = copier(
    data,
    leaf.values,
    (fault) => refuseColumn(column, fault),
  );
  return (start, end, first) => {
    leaf.addLevels(end - start, first, depth, defined);
    copy(start, end);
  };
}

/** The data must have the branch's type, in any layout, and start at its first row. */
export function shredder(branch: Branch, data: Data): Emit {
  const missing = eachItem(branch, (_, repetition) => {
    if (branch.isNullable) return blank(branch, repetition, branch.defined - 1);
    refuseChange(
      `column ${
        quote(branch.column)
      } has a null where the first rows' schema allows none`,
      "name an input that allows nulls first, or write CSV or JSON",
    );
  });
  if (DataType.isNull(data.type)) return missing;
  const present = presentItems(branch, data);
  if (data.nullCount === 0) return present;
  return (start, end, first) => {
    for (let from = start, to = start; from < end; from = to) {
      const isValid = data.getValid(from);
      while (to < end && data.getValid(to) === isValid) to++;
      (isValid ? present : missing)(
        from,
        to,
        from === start ? first : branch.depth,
      );
    }
  };
}
