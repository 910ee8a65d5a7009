import { deepStrictEqual, ok } from "node:assert";
import { seededRandom } from "../../src/base/random.ts";
import {
  CODE_LEVELS,
  decodePoints,
  encodePoints,
  FACT,
  factOfEach,
  frameCodes,
} from "../../src/compute/codes/codes.ts";
import { Heap } from "../../src/compute/memory/heap.ts";
import { METHODS } from "../../src/compute/nearest/lay_out.ts";
import { Nearest } from "../../src/compute/nearest/nearest.ts";
import { Team } from "../../src/compute/threads/team.ts";
import { distance, near, pointsOf } from "../support/points.ts";
import * as fc from "npm:fast-check@5.0.1";

const team = new Team(new Heap());

/** Rows on a coarse lattice, for ties, a few of which are far out. */
function rowsFor({ seed, dims, far }, count, turn) {
  const random = seededRandom(seed + turn);
  return Array.from({ length: count }, () => {
    const scale = random() < 0.1 ? far : 1;
    return Array.from({ length: dims }, () => scale * Math.floor(4 * random()));
  });
}

const shapes = fc.record({
  seed: fc.nat(),
  dims: fc.integer({ min: 1, max: 90 }),
  far: fc.constantFrom(1, 1e3, 1e20, 1e90, 1e-60),
  k: fc.integer({ min: 1, max: 40 }),
  isNarrow: fc.constantFrom(0, 1),
});

Deno.test("a code lies within its stated error of its point, packed or not", () =>
  fc.assert(
    fc.property(shapes, fc.constantFrom("query", "packed"), (shape, kind) => {
      using scope = team.scope();
      const { heap } = team,
        rows = rowsFor(shape, 20, 0),
        points = pointsOf(scope, rows);
      const grid = frameCodes(scope, points),
        origin = heap.f64(grid.origin, shape.dims);
      const codes = encodePoints(team, scope, points, grid, CODE_LEVELS[kind]);
      const decoded = decodePoints(team, scope, codes),
        errors = factOfEach(heap, codes, FACT.error);
      rows.forEach((row, i) => {
        const offsets = row.map((x, d) => (x - origin[d]) / grid.unit);
        const error = Math.sqrt(
          distance(
            offsets,
            heap.f32(decoded.values + 4 * i * codes.stride, shape.dims),
          ),
        );
        ok(error <= errors[i], `${error} > ${errors[i]}`);
        const step = Math.max(...offsets.map(Math.abs)) / CODE_LEVELS[kind];
        ok(
          errors[i] === Infinity ||
            error <= 0.51 * step * Math.sqrt(shape.dims) + 1e-12,
        );
      });
    }),
    { seed: 1 },
  ));

Deno.test("every method ranks the nearest targets as float64 does", () =>
  fc.assert(
    fc.property(
      shapes,
      fc.constantFrom(...METHODS),
      fc.integer({ min: 1, max: 12 }),
      (shape, method, wanted) => {
        using scope = team.scope();
        const isNarrow = shape.far === 1 ? shape.isNarrow : 0,
          length = Math.min(wanted, shape.k);
        const rows = rowsFor(shape, 11, 0),
          targets = rowsFor(shape, shape.k, 1);
        const queries = pointsOf(scope, rows, undefined, isNarrow);
        const nearest = new Nearest(
          team,
          scope,
          pointsOf(scope, targets),
          queries,
          method,
        );
        const ids = scope.i32(11 * length),
          costs = scope.f64(11 * length),
          closest = scope.i32(11);
        nearest.closest(queries, closest, costs);
        nearest.ranked(queries, length, ids, costs);
        rows.forEach((row, i) => {
          const all = targets.map((target) => distance(row, target));
          const order = [...all.keys()].sort((a, b) => all[a] - all[b]).slice(
            0,
            length,
          );
          const found = [...team.heap.i32(ids + 4 * i * length, length)];
          found.forEach((id, slot) => near(all[id], all[order[slot]], 1e-12));
          team.heap.f64(costs + 8 * i * length, length).forEach((cost, slot) =>
            near(cost, all[found[slot]], 1e-12)
          );
          deepStrictEqual(team.heap.i32(closest, 11)[i], found[0]);
          // Sums of small integers are exact, so ties go to the lowest number.
          if (shape.far <= 1e3 && shape.far >= 1) deepStrictEqual(found, order);
        });
      },
    ),
    { numRuns: 400, seed: 1 },
  ));
