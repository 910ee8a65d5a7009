// A center c is paid Σ w · max(0, α − |x − c|²). If none is paid more than the
// price, k centers cost at least Σ w α − k · price.
import type { BoxProof, GridTerm } from "../base/types/witness.ts";
import {
  type Checker,
  distance,
  type Pause,
  roundoff,
  sumDown,
  type Weighted,
} from "./arithmetic.ts";
import { demand } from "./refusal.ts";

/**
 * A best-paid center is the mean of its payers. So it lies in the bounding box,
 * and if it is within r of m, then m is paid as much once every α grows by r².
 */
async function proveByBoxes(
  points: readonly Weighted[],
  { alphas, price, boxes }: BoxProof,
  k: number,
  error: number,
  pause: Pause,
): Promise<number> {
  demand(alphas.length === points.length, "it lacks a dual for each point");
  const corner = (pick: (a: number, b: number) => number) =>
    points[0].x.map((first, i) =>
      points.reduce((a, { x }) => pick(a, x[i]), first)
    );
  const all = points.map(({ x, w }, j) => ({ x, w, alpha: alphas[j] }));
  const stack = [{
    low: corner(Math.min),
    high: corner(Math.max),
    payers: all,
  }];
  for (let splits = 0; stack.length > 0;) {
    const { low, high, payers: outer } = stack.pop()!;
    const middle = low.map((value, i) => (value + high[i]) / 2);
    const radius = middle.reduce(
      (sum, value, i) => sum + Math.max(value - low[i], high[i] - value) ** 2,
      0,
    );
    const payers = outer.filter(({ x, alpha }) => {
      let apart = 0;
      for (let i = 0; i < x.length; i++) {
        apart += Math.max(0, low[i] - x[i], x[i] - high[i]) ** 2;
      }
      return apart < alpha * (1 + error);
    });
    let paid = 0, paidAtMiddle = 0;
    for (const { x, w, alpha } of payers) {
      const cost = distance(x, middle);
      paid += w * Math.max(0, (alpha + radius) * (1 + error) - cost);
      paidAtMiddle += w * Math.max(0, alpha - cost);
    }
    await pause(outer.length + 50);
    if (paid * (1 + error) <= price) continue;
    const sides = low.map((value, i) => high[i] - value);
    const axis = sides.indexOf(Math.max(...sides));
    demand(paidAtMiddle <= price, "its duals pay a center more than its price");
    demand(
      ++splits < boxes && low[axis] < middle[axis] && middle[axis] < high[axis],
      "its boxes do not show that no center is paid more than its price",
    );
    stack.push({ low, high: high.with(axis, middle[axis]), payers });
    stack.push({ low: low.with(axis, middle[axis]), high, payers });
  }
  return sumDown([...all.map(({ w, alpha }) => w * alpha), -k * price], error);
}

export function checkBoxes(proof: BoxProof): Checker {
  const rows: Weighted[] = [];
  return {
    add: (row) => rows.push(row),
    finish(k, pause) {
      const error = roundoff(rows.length + rows[0].x.length);
      return proveByBoxes(rows, proof, k, error, pause);
    },
  };
}

/**
 * Moves each row to its cell's point and proves a bound for those. The root of a
 * cost changes by at most the root of the weighted squared distances moved.
 */
export function checkGrid(term: GridTerm): Checker {
  const { axes: { length: dims }, steps, points } = term;
  demand(
    [steps, ...points].every(({ length }) => length === dims),
    "its grid does not match its axes",
  );
  const cells = new Map<string, { x: readonly number[]; w: number }>();
  let moved = 0, rows = 0;
  return {
    add({ x, w }, raw) {
      const key = raw.map((value, i) => Math.floor(value / steps[i])).join();
      const cell = cells.get(key) ?? { x: points[cells.size], w: 0 };
      demand(cell.x !== undefined, "the rows fill more bins than its grid has");
      cells.set(key, cell);
      cell.w += w;
      moved += w * distance(x, cell.x);
      rows++;
    },
    async finish(k, pause) {
      const error = roundoff(rows + dims);
      const bound = await proveByBoxes(
        [...cells.values()],
        term,
        k,
        error,
        pause,
      );
      const root = Math.sqrt(Math.max(0, bound)) * (1 - roundoff(0)) -
        Math.sqrt(moved * (1 + error));
      return Math.max(0, root) ** 2;
    },
  };
}
