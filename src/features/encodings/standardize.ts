import type { Cells } from "../../compute/points/cells.ts";
import type { PointFields } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { scalePoints, scalesOf } from "../../stages/summarize/spread.ts";
import type { Encoding } from "./encoding.ts";

/** Multiplies each coordinate by its scale. */
export function scaledBy(scales: readonly number[]): Encoding {
  return {
    encode(values, start, dims) {
      for (let i = 0; i < dims; i++) values[start + i] *= scales[i];
    },
    decode(values, start, dims) {
      for (let i = 0; i < dims; i++) values[start + i] /= scales[i];
    },
  };
}

/** Standardizes a finished summary and the kept rows in place; returns the scales. */
export function standardize(
  team: Team,
  cells: Cells,
  rows: PointFields | null,
  scaledDims?: number,
): number[] {
  const { count, dims } = cells, scales = scalesOf(team, cells, scaledDims);
  scalePoints(team, cells, scales, cells.values);
  if (rows) scalePoints(team, rows, scales, rows.values);
  const spreads = team.heap.f64(cells.spreads, count * dims);
  const scatters = team.heap.f64(cells.scatters, count).fill(0);
  spreads.forEach((spread, at) => {
    spreads[at] = spread * scales[at % dims] * scales[at % dims];
    scatters[Math.floor(at / dims)] += spreads[at];
  });
  return scales;
}
