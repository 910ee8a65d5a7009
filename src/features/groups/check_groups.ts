import type { Group, Grouping } from "../../base/types/groups.ts";
import type { Model } from "../../base/types/model.ts";
import { isKeyOfType } from "./key_types.ts";

/** What is wrong with the way a model divides its centers among groups, or null. */
export function findGroupingFault(model: Model): string | null {
  const { by, columns, centers, scales } = model;
  const { column, type, groups } = by ?? {} as Grouping;
  if (typeof column !== "string" || columns.includes(column)) {
    return "its grouping column is missing or one of its features";
  }
  let end = 0;
  const follows = (group: Group): boolean =>
    Number.isInteger(group?.clusters) && group.clusters > 0 &&
    group.start === (end += group.clusters) - group.clusters;
  if (
    !Array.isArray(groups) || !groups.every(follows) || end !== centers.length
  ) {
    return "its groups do not divide up its centers";
  }
  const keys = new Set(groups.map(({ key }) => key));
  if (
    keys.size < groups.length || ![...keys].every((it) => isKeyOfType(it, type))
  ) {
    return "the keys of its groups are repeated or not of their type";
  }
  return scales === null ? null : "it has scales apart from its groups' own";
}
