// Chooses the fastest method of search that tells near targets apart.

import { LEAST_CODE_DIMS } from "../codes/codes.ts";
import type { Index, Points } from "../kernels/core.generated.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../threads/team.ts";
import { layOutIndex, type Method } from "./lay_out.ts";

/** Below this a float32 scan is as fast; above the most, int32 sums overflow. */
const LEAST_BYTE_DIMS = 9;
const MOST_BYTE_DIMS = 32_768;
const LEAST_BYTE_RESOLUTION = 0.75;
/** With fewer queries to a target, checking float32 costs what it saves. */
const LEAST_FLOAT_QUERIES = 8;
const PROBES = 24;

/** Rough times, as multiples of one query's product with one target on a grid of bytes. */
const TIME = { code: 1.2, float64: 20, dense: 10, layingOutBytes: 400 };

/** For wide points: codes or a grid of bytes, by the work that each leaves to float64. */
function chooseWide(
  team: Team,
  scope: Scope,
  targets: Points,
  sample: Points,
): Index | null {
  const probe = (
    method: Method,
    timePerTarget: number,
  ): { index: Index; time: number } => {
    const index = layOutIndex(team, scope, targets, sample, method);
    const challengers = team.core.meanChallengers(
      index.address,
      sample.address,
      Math.min(PROBES, sample.count),
    );
    return {
      index,
      time: timePerTarget + TIME.float64 * (challengers - 1) / targets.count,
    };
  };
  let best = probe("codes", TIME.code);
  if ((best.time - 1) * sample.count > TIME.layingOutBytes) {
    const bytes = probe("bytes", 1);
    if (bytes.time < best.time) best = bytes;
  }
  return best.time < TIME.dense ? best.index : null;
}

function chooseBytes(
  team: Team,
  scope: Scope,
  targets: Points,
  sample: Points,
): Index | null {
  const index = layOutIndex(team, scope, targets, sample, "bytes");
  const resolved = team.core.resolution(
    index.address,
    sample.address,
    Math.min(PROBES, sample.count),
    0.25,
  );
  return resolved >= LEAST_BYTE_RESOLUTION ? index : null;
}

/** Exact searches only filter by their keys, while shortlists trust them. */
export type Use = "exact" | "shortlists";

/** `sample` is typical of the queries, and as many. */
export function chooseIndex(
  team: Team,
  scope: Scope,
  targets: Points,
  sample: Points,
  use: Use,
): Index {
  const { count, dims, address } = targets;
  const layOut = (method: Method): Index =>
    layOutIndex(team, scope, targets, sample, method);
  // A tree wins once it is several levels deeper than it has dimensions.
  if (count > 96 * 2 ** dims) return layOut("tree");
  const isWide = use === "exact" && dims >= LEAST_CODE_DIMS;
  const bytes = count > 8 && dims >= LEAST_BYTE_DIMS &&
    dims <= MOST_BYTE_DIMS &&
    (isWide ? chooseWide : chooseBytes)(team, scope, targets, sample);
  if (bytes) return bytes;
  if (sample.count >= LEAST_FLOAT_QUERIES * count) {
    const floats = layOut("floats");
    if (team.core.resolution(floats.address, address, count, 0.01) === 1) {
      return floats;
    }
  }
  return layOut("dense");
}
