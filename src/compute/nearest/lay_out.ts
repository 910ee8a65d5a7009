// Lays targets out for one method of search.

import { Index, type Points } from "../kernels/core.generated.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../threads/team.ts";
import { layOutCodes } from "./code_panel.ts";

/** The ways to search, in the order of the kernels' `Method`. */
export const METHODS = ["dense", "bytes", "floats", "tree", "codes"] as const;
export type Method = typeof METHODS[number];

const GAP_SAMPLES = 8;
const LEAST_GAP_STEPS = 1e-6;

/**
 * The unit of a method that has no grid. It stores only its results in units,
 * and they must not vanish in float32 beside a target that is very far.
 */
function resultUnit(
  team: Team,
  scope: Scope,
  targets: Points,
  sample: Points,
  step: number,
): number {
  const samples = Math.min(GAP_SAMPLES, sample.count);
  const gap = team.core.finestGap(
    targets.address,
    sample.address,
    samples,
    scope.f64(3),
  );
  return gap < LEAST_GAP_STEPS * step ? gap : step;
}

/** `sample` is typical of the queries. */
export function layOutIndex(
  team: Team,
  scope: Scope,
  targets: Points,
  sample: Points,
  method: Method,
): Index {
  const { core, lanes } = team, { count, dims, address } = targets;
  const width = 8 * Math.ceil(count / 8),
    scratchPerLane = core.indexScratch(width, dims);
  const common = {
    targets: address,
    method: METHODS.indexOf(method),
    width,
    scratch: scope.bytes(lanes * scratchPerLane),
    scratchPerLane,
  };
  if (method === "codes") {
    const { panel, unit } = layOutCodes(team, scope, targets, width);
    return scope.struct(Index, { ...common, panel, unit, tags: 0, frame: 0 });
  }
  const frame = scope.f64(
    method === "tree" ? 2 * dims * core.treeNodes(count) : 3 * dims,
  );
  const step =
    core.frameGrid(address, sample.address, frame, frame + 8 * dims) / 127;
  const hasGrid = method === "bytes" || method === "floats";
  const index = scope.struct(Index, {
    ...common,
    unit: Math.max(
      hasGrid ? step : resultUnit(team, scope, targets, sample, step),
      1e-140,
    ),
    panel: method === "bytes"
      ? scope.i32(width * 4 * Math.ceil(dims / 16), 0)
      : scope.f64(width * dims),
    tags: scope.i32(width),
    frame,
  });
  const layOut = {
    dense: core.layOutDense,
    bytes: core.layOutBytes,
    floats: core.layOutFloats,
    tree: core.layOutTree,
  }[method];
  layOut(index.address);
  return index;
}
