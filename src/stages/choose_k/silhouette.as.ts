import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";

/** Several labellings of one float64 sample, scored in one pass over its pairs. */
@unmanaged
export class Silhouettes {
  sample: Points;
  labellings: i32;
  /** The most clusters in a labelling. */
  k: i32;
  /** `[labellings, sample]`. */
  labels: I32s;
  /** `[labellings, k]`: the sampled weight of each cluster. */
  masses: F64s;
  /** Output, `[labellings, sample]`. */
  scores: F64s;
  /** Per lane, one value for each sampled point and each cluster. */
  scratch: F64s;
}

export function scoreSilhouettes(
  from: i32,
  to: i32,
  lane: i32,
  job: Silhouettes,
): void {
  const sample = job.sample, count = sample.count, k = job.k;
  const distances = job.scratch.from(lane * (count + k));
  const sums = distances.from(count);
  for (let i = from; i < to; i++) {
    const x = sample.row<f64>(i);
    for (let j = 0; j < count; j++) {
      distances[j] = sample.weights[j] *
        sqrt(Vectors.distance<f64>(x, sample.row<f64>(j), sample.dims));
    }
    for (let labelling = 0; labelling < job.labellings; labelling++) {
      const labels = job.labels.from(labelling * count), own = labels[i];
      const masses = job.masses.from(labelling * k);
      sums.fill(0, k);
      for (let j = 0; j < count; j++) sums[labels[j]] += distances[j];
      let outside = Infinity;
      for (let c = 0; c < k; c++) {
        if (c != own && masses[c] > 0) {
          outside = min(outside, sums[c] / masses[c]);
        }
      }
      const others = masses[own] - sample.weights[i];
      const inside = sums[own] / others;
      const score = (outside - inside) / max(outside, inside);
      // By convention a point alone in its cluster, or in the only one, scores 0.
      job.scores[labelling * count + i] = others > 0 && isFinite(score)
        ? score
        : 0;
    }
  }
}
