import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { CORE } from "../../src/compute/kernels/core.generated.ts";
import { Heap } from "../../src/compute/memory/heap.ts";
import { METHODS } from "../../src/compute/nearest/lay_out.ts";
import { Nearest } from "../../src/compute/nearest/nearest.ts";
import { tally } from "../../src/compute/nearest/tally.ts";
import { rowsAsCells, totalScatter } from "../../src/compute/points/cells.ts";
import { Team } from "../../src/compute/threads/team.ts";
import { project } from "../../src/stages/project/project.ts";
import { reduceCells } from "../../src/stages/summarize/reduce.ts";
import {
  blobs,
  costOf,
  distance,
  near,
  nearest,
  pointsOf,
  rowsOf,
  sum,
} from "../support/points.ts";
import * as fc from "npm:fast-check@5.0.1";

function teamOf(build) {
  const heap = new Heap();
  const module = new WebAssembly.Module(Buffer.from(CORE[build], "base64"));
  const { exports } = new WebAssembly.Instance(module, {
    env: { memory: heap.memory },
  });
  return new Team(heap, 1, {
    idOf: () => 0,
    of: () => exports,
    kernel: (_, id) => exports[CORE.names[id]],
  });
}

const samples = fc.record({
  rows: fc.integer({ min: 1, max: 90 }),
  dims: fc.integer({ min: 1, max: 70 }),
  groups: fc.integer({ min: 1, max: 40 }),
  seed: fc.nat(),
  offset: fc.constantFrom(0, 5e6),
  isGrid: fc.boolean(),
  isNarrow: fc.nat(1),
}).map(({ offset, isGrid, isNarrow, ...shape }) => {
  const store = (value) => {
    const exact = offset + (isGrid ? Math.round(value / 8) : value);
    return isNarrow ? Math.fround(exact) : exact;
  };
  const all = blobs({ ...shape, rows: shape.rows + shape.groups }).map((row) =>
    row.map(store)
  );
  const rows = all.slice(shape.groups);
  return {
    rows,
    centers: all.slice(0, shape.groups),
    weights: rows.map((_, i) => 1 + i % 3),
    isNarrow,
  };
});

function meanOf(rows, weights) {
  return rows[0].map((first, d) =>
    first +
    sum(rows.map((row, i) => weights[i] * (row[d] - first))) / sum(weights)
  );
}

for (const build of ["relaxed", "portable"]) {
  const test = (name, check) =>
    Deno.test(`${build} kernels: ${name}`, () => {
      const team = teamOf(build);
      const property = fc.property(samples, (sample) => {
        using scope = team.scope();
        const points = pointsOf(
          scope,
          sample.rows,
          sample.weights,
          sample.isNarrow,
        );
        const targets = pointsOf(scope, sample.centers);
        check({ ...sample, team, heap: team.heap, scope, points, targets });
      });
      fc.assert(property, { seed: 3, numRuns: 80 });
    });

  for (const method of METHODS) {
    test(`the ${method} search finds the float64 nearest`, ({ team, heap, scope, points, targets, rows, centers }) => {
      const ids = scope.i32(rows.length), costs = scope.f64(rows.length);
      new Nearest(team, scope, targets, points, method).closest(
        points,
        ids,
        costs,
      );
      const expected = nearest(rows, centers);
      deepStrictEqual(
        [...heap.i32(ids, rows.length)],
        expected.map(({ label }) => label),
      );
      heap.f64(costs, rows.length).forEach((cost, i) =>
        near(cost, expected[i].cost, 1e-13)
      );
    });

    test(`the ${method} lists omit nothing within their horizon`, ({ team, heap, scope, points, targets, rows, centers }) => {
      const lists = new Nearest(team, scope, targets, points, method)
        .neighbours(scope, points, 5);
      rows.forEach((row, i) => {
        const ids = heap.i32(lists.ids + 4 * i * lists.length, lists.length);
        const costs = heap.f64(
          lists.costs + 8 * i * lists.length,
          lists.length,
        );
        const horizon = heap.f64(lists.horizons, rows.length)[i];
        deepStrictEqual(costs, costs.toSorted());
        centers.forEach((center, id) => {
          const cost = distance(row, center);
          if (ids.includes(id)) near(costs[ids.indexOf(id)], cost, 1e-13);
          else ok(cost >= horizon * (1 - 1e-13));
        });
      });
    });
  }

  test("sums per cluster are those of plain loops", ({ team, heap, points, targets, rows, centers, weights }) => {
    const totals = tally(team, rowsAsCells(points), targets, true);
    const labels = nearest(rows, centers).map(({ label }) => label);
    near(totalScatter(heap, totals), costOf(rows, centers, weights), 1e-12);
    rowsOf(heap, totals).forEach((mean, cluster) => {
      const own = (list) => list.filter((_, i) => labels[i] === cluster);
      strictEqual(
        heap.f64(totals.rowCounts, centers.length)[cluster],
        own(rows).length,
      );
      strictEqual(
        heap.f64(totals.weights, centers.length)[cluster],
        sum(own(weights)),
      );
      if (own(rows).length > 0) {
        ok(distance(mean, meanOf(own(rows), own(weights))) < 1e-15);
      }
    });
  });

  test("the projection multiplies by one ±1/√t matrix", ({ team, heap, scope, points, rows }) => {
    const projection = { dims: 16, seed: 7 }, { dims } = points;
    const projected = rowsOf(heap, project(team, scope, points, projection));
    if (dims <= 16) return deepStrictEqual(projected, rows);
    const basis = Array.from(
      { length: dims + 1 },
      (_, i) => rows[0].map((_, d) => Number(d === i - 1)),
    );
    // Only differences are promised, as the map may move the origin.
    const [zero, ...images] = rowsOf(
      heap,
      project(team, scope, pointsOf(scope, basis), projection),
    );
    const matrix = images.map((image) =>
      image.map((value, t) => value - zero[t])
    );
    for (const entry of matrix.flat()) near(Math.abs(entry), 1 / 4);
    rows.forEach((row, i) => {
      const expected = zero.map((_, t) =>
        sum(row.map((value, d) => (value - rows[0][d]) * matrix[d][t]))
      );
      const actual = projected[i].map((value, t) => value - projected[0][t]);
      ok(distance(actual, expected) <= 1e-12 * (1 + distance(row, rows[0])));
    });
  });

  for (const isRough of [false, true]) {
    test(`${isRough ? "rough" : "careful"} cells keep count, mean and scatter`, ({ team, heap, points, rows, weights }) => {
      const reduction = {
        cellLimit: 3,
        projection: { dims: 16, seed: 7 },
        standardizes: false,
      };
      const cells = reduceCells(team, rowsAsCells(points), reduction, isRough);
      const means = rowsOf(heap, cells),
        masses = [...heap.f64(cells.weights, cells.count)];
      const mean = meanOf(rows, weights);
      strictEqual(cells.count, Math.min(3, new Set(rows.map(String)).size));
      strictEqual(sum(heap.f64(cells.rowCounts, cells.count)), rows.length);
      ok(distance(meanOf(means, masses), mean) < 1e-15);
      near(
        totalScatter(heap, cells) + costOf(means, [mean], masses),
        costOf(rows, [mean], weights),
        1e-7,
      );
    });
  }
}
