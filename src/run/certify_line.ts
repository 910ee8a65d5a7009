import type { Bound } from "../base/types/witness.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import { tally } from "../compute/nearest/tally.ts";
import {
  freeCells,
  rowsAsCells,
  totalScatter,
} from "../compute/points/cells.ts";
import { type PointFields, valuesOf } from "../compute/points/points.ts";
import { solveLine } from "../stages/exact/solve_line.ts";
import type { FirstPass } from "./pass.ts";
import type { Run } from "./run.ts";

/** In units of rounding, of the total with prices. The verifier needs under half. */
const ALLOWANCE = 2 ** 18;
const ALLOWANCE_PER_CLUSTER = 2 ** 12;
/** Centers this close to the bound are optimal. The verifier grants twice that. */
const MOST_GAP = 5e-7;

/** The optimum of rows of one dimension, and whether the centers reach it. */
export async function proveOnLine(
  { crew }: Run,
  { cells, rows }: FirstPass,
  line: PointFields,
  centers: Points,
): Promise<Bound & { readonly isOptimal: boolean }> {
  const { heap } = crew, k = centers.count;
  const [best] = await crew.together(solveLine, line, { ks: [k], cells });
  const totals = await crew.together(tally, rowsAsCells(line), centers, false);
  const cost = totalScatter(heap, totals);
  freeCells(heap, totals);
  const price = best.cost > 0 ? best.price : 0;
  const allowance = Number.EPSILON * (
    (ALLOWANCE + ALLOWANCE_PER_CLUSTER * k) * (cost + k * price) +
    4 * rows * cost
  );
  const value = Math.max(0, best.cost - allowance);
  const listed = [...valuesOf(heap, centers)];
  return {
    value,
    terms: [{ kind: "exact", axes: [0], price, centers: listed }],
    isOptimal: cost <= value * (1 + MOST_GAP),
  };
}
