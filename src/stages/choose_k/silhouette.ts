import {
  type Points,
  Silhouettes,
} from "../../compute/kernels/core.generated.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import type { Team } from "../../compute/threads/team.ts";

/** The weighted mean silhouette of a float64 sample, for each set of centers. */
export function meanSilhouettes(
  team: Team,
  sample: Points,
  centerSets: readonly Points[],
): number[] {
  using scope = team.scope();
  const { heap } = team, { count } = sample, labellings = centerSets.length;
  const k = Math.max(...centerSets.map((centers) => centers.count));
  const job = scope.struct(Silhouettes, {
    sample: sample.address,
    labellings,
    k,
    labels: scope.i32(labellings * count),
    masses: scope.f64(labellings * k, 0),
    scores: scope.f64(labellings * count),
    scratch: scope.f64(team.lanes * (count + k)),
  });
  const weights = heap.f64(sample.weights, count);
  centerSets.forEach((centers, set) => {
    using work = team.scope();
    const labels = job.labels + 4 * set * count;
    new Nearest(team, work, centers, sample).closest(
      sample,
      labels,
      work.f64(count),
    );
    const masses = heap.f64(job.masses + 8 * set * k, k);
    heap.i32(labels, count).forEach((label, i) => masses[label] += weights[i]);
  });
  const cost = count * (3 + sample.dims / 4 + labellings);
  team.each("scoreSilhouettes", { count, cost }, job.address);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return centerSets.map((_, set) =>
    heap.f64(job.scores + 8 * set * count, count)
      .reduce((sum, score, i) => sum + weights[i] * score, 0) / total
  );
}
