import { sum } from "../base/sums.ts";
import type { KScore, PrimalDualFacts } from "../base/types/model.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Shares } from "./shares.ts";

/** Refined centers. */
export interface Centers {
  readonly centers: Points;
  /** Whether refinement has allowed for where the space lets centers lie. */
  readonly isConstrained: boolean;
  /** If they were refined on a sample, what that tells of their clusters. */
  readonly shares: Shares | null;
}

/** Refined centers, and how they came about. */
export interface Solved extends Centers {
  /** The number of clusters that was aimed for. */
  readonly k: number;
  /** The warm start's centers in this run's space, if there was one. */
  readonly earlier: Float64Array | null;
  readonly primalDual: PrimalDualFacts;
  readonly kScores: readonly KScore[] | null;
}

/** The facts of several instances, taken as one. */
export function joinFacts(all: readonly PrimalDualFacts[]): PrimalDualFacts {
  const each = (name: keyof PrimalDualFacts): number[] =>
    all.map((facts) => facts[name]);
  const most = (name: keyof PrimalDualFacts): number =>
    each(name).reduce((a, b) => Math.max(a, b));
  return {
    dims: most("dims"),
    cells: sum(each("cells")),
    candidates: sum(each("candidates")),
    steps: most("steps"),
    price: sum(each("price")) / all.length,
    opened: sum(each("opened")),
    cost: sum(each("cost")),
    dual: sum(each("dual")),
  };
}
