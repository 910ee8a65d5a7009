import type { Category, Feature, FeatureLayout } from "../types/chunk.ts";

/** The columns that stand beside the features in every table of centers. */
export type CenterNames = Readonly<
  Record<"cluster" | "count" | "weight" | "cost", string>
>;

/** The user's columns keep their names; one of ours that clashes gains a `_`. */
export function freeName(name: string, taken: readonly string[]): string {
  return taken.includes(name) ? freeName(`${name}_`, taken) : name;
}

export function centerNames(featureNames: readonly string[]): CenterNames {
  return {
    cluster: freeName("cluster", featureNames),
    count: freeName("count", featureNames),
    weight: freeName("weight", featureNames),
    cost: freeName("cost", featureNames),
  };
}

/** A category as people see it. */
export function showCategory(category: Category): string {
  return category ?? "(missing)";
}

/** One name per coordinate of a center, such as `x`, `v[0]` or `island=Dream`. */
export function coordinateNames(features: readonly Feature[]): string[] {
  return features.flatMap(({ name, width, isVector, categories }) =>
    categories?.map((category) => `${name}=${showCategory(category)}`) ??
      Array.from({ length: width }, (_, i) => isVector ? `${name}[${i}]` : name)
  );
}

/** Names a coordinate in a message. */
export function nameValue({ features }: FeatureLayout, dim: number): string {
  let feature = 0, position = dim;
  while (position >= features[feature].width) {
    position -= features[feature++].width;
  }
  const { name, isVector } = features[feature];
  const column = `column ${JSON.stringify(name)}`;
  return isVector ? `element ${position} of ${column}` : column;
}
