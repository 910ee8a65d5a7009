/** The columns that stand beside the features in every table of centers. */
export type CenterNames = Readonly<
  Record<"cluster" | "count" | "weight" | "cost", string>
>;

/** Features keep their names; a column of ours that clashes gains a `_`. */
export function centerNames(featureNames: readonly string[]): CenterNames {
  const free = (name: string): string =>
    featureNames.includes(name) ? free(`${name}_`) : name;
  return {
    cluster: free("cluster"),
    count: free("count"),
    weight: free("weight"),
    cost: free("cost"),
  };
}
