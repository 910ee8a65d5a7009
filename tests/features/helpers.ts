import { ok } from "node:assert";
import { assign, rowsToBatches } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";

export const quiet = { workers: 0, onWarning() {} };

export function near(actual, expected, tolerance = 1e-9) {
  const allowed = tolerance * Math.max(1, Math.abs(expected));
  ok(Math.abs(actual - expected) <= allowed, `${actual} is not ${expected}`);
}

/** Rows whose `x` drifts, so that early means mislead, and whose last category comes late. */
export function mixedRows(count, kinds = 4) {
  const random = seededRandom(7);
  return Array.from({ length: count }, (_, i) => {
    const group = i % 3, isLate = i > 0.9 * count && group === 0;
    return {
      x: i > 0 && random() < 0.2 ? null : 4 * group + 6 * i / count + random(),
      y: 3 * group + random(),
      kind: isLate
        ? "a late one"
        : `k${group + 3 * Math.floor(random() ** 4 * kinds)}`,
      w: 1 + i % 4,
    };
  });
}

/** The labelled rows, and the warnings. */
export async function label(rows, model, options = {}) {
  const labelled = [], warnings = [];
  const batches = ReadableStream.from(rows).pipeThrough(rowsToBatches())
    .pipeThrough(
      assign(model, { ...options, onWarning: (it) => warnings.push(it) }),
    );
  for await (const batch of batches) {
    labelled.push(...batch.toArray().map((row) => row.toJSON()));
  }
  return { labelled, warnings };
}

/** The weighted mean and variance of `x` or `y`, once its gaps are filled. */
export function momentsOf(rows, name) {
  const total = (list, of) =>
    list.reduce((sum, row) => sum + row.w * of(row), 0);
  const seen = rows.filter((row) => row[name] !== null);
  const mean = total(seen, (row) => row[name]) / total(seen, () => 1);
  const scatter = total(seen, (row) => (row[name] - mean) ** 2);
  return { mean, variance: scatter / total(rows, () => 1) };
}

/** The cost of a model of weighted `mixedRows`, worked out on one-hot rows. */
export function trueCost(rows, { features, centers, scales }) {
  const { mean } = momentsOf(rows, "x"), { categories } = features[2];
  let cost = 0;
  for (const { x, y, kind, w } of rows) {
    const point = [
      x ?? mean,
      y,
      ...categories.map((it) => Number(it === kind)),
    ];
    cost += w *
      Math.min(
        ...centers.map((center) =>
          point.reduce(
            (sum, v, i) => sum + ((v - center[i]) * (scales?.[i] ?? 1)) ** 2,
            0,
          )
        ),
      );
  }
  return cost;
}
