// Greedy k-means++, the usual start, for the ablation to put in place of JV(δ).
import { seededRandom } from "../src/base/random.ts";

/** Labels weighted row-major points by k seeds, each the best of 2 + ln k draws. */
export function greedyLabels(
  values: Float64Array,
  weights: Float64Array,
  k: number,
  seed: number,
): Int32Array {
  const count = weights.length, dims = values.length / count;
  const random = seededRandom(seed), labels = new Int32Array(count);
  const total = (terms: Float64Array) =>
    terms.reduce((sum, term) => sum + term);
  const draw = (odds: Float64Array): number => {
    let left = random() * total(odds);
    return Math.max(0, odds.findIndex((share) => (left -= share) < 0));
  };
  const costsWith = (center: number, before?: Float64Array): Float64Array => {
    const costs = before?.slice() ?? new Float64Array(count).fill(Infinity);
    for (let i = 0; i < count; i++) {
      const enough = costs[i] / weights[i];
      let squares = 0;
      for (let d = 0; d < dims && squares < enough; d++) {
        const step = values[i * dims + d] - values[center * dims + d];
        squares += step * step;
      }
      if (squares < enough) costs[i] = weights[i] * squares;
    }
    return costs;
  };
  let costs = costsWith(draw(weights));
  for (let cluster = 1; cluster < k; cluster++) {
    const best = Array
      .from(
        { length: 2 + Math.floor(Math.log(k)) },
        () => costsWith(draw(costs), costs),
      )
      .reduce((a, b) => total(b) < total(a) ? b : a);
    best.forEach((cost, i) => {
      if (cost < costs[i]) labels[i] = cluster;
    });
    costs = best;
  }
  return labels;
}
