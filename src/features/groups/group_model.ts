// Reads a model whose groups were fitted on their own.

import { quote } from "../../base/text/messages.ts";
import type { Group, Grouping, GroupKey } from "../../base/types/groups.ts";
import type { Model } from "../../base/types/model.ts";

/** The text under which a key is looked up, whatever type it has. */
export function keyText(key: GroupKey): string | null {
  return key === null ? null : String(key);
}

/** Names a group in a message. */
export function nameGroup(column: string, key: GroupKey): string {
  const value = key === null ? "missing" : quote(String(key));
  return `the group where ${quote(column)} is ${value}`;
}

export function groupsByKey({ groups }: Grouping): Map<string | null, Group> {
  return new Map(groups.map((group) => [keyText(group.key), group]));
}

/** The most clusters that a row has to choose from. */
export function mostClusters({ by, centers }: Model): number {
  return by?.groups.reduce((most, it) => Math.max(most, it.clusters), 0) ??
    centers.length;
}

/** The centers and the space of one group. All else stays that of the whole. */
export function groupModel(
  model: Model,
  { start, clusters, scales, means }: Group,
): Model {
  return {
    ...model,
    by: undefined,
    sizes: model.sizes &&
      {
        ...model.sizes,
        prices: model.sizes.prices.slice(start, start + clusters),
      },
    scales: scales ?? null,
    means,
    centers: model.centers.slice(start, start + clusters),
  };
}

/** A model whose space is of the kind that all groups have. */
export function firstGroupOf(model: Model): Model {
  return model.by ? groupModel(model, model.by.groups[0]) : model;
}

/** The key of each center's group, and the center's number in that group. */
export function placesOfCenters(
  { by, centers }: Model,
): { keys: GroupKey[]; numbers: number[] } {
  const groups = by?.groups ?? [{ key: null, clusters: centers.length }];
  const keys: GroupKey[] = [], numbers: number[] = [];
  for (const { key, clusters } of groups) {
    for (let cluster = 0; cluster < clusters; cluster++) {
      keys.push(key);
      numbers.push(cluster);
    }
  }
  return { keys, numbers };
}
