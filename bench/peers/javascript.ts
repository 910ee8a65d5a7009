// Fits with a JavaScript peer, from k-means++ and otherwise at its defaults.
import { seededRandom } from "../../src/base/random.ts";
import { serve } from "./job.ts";

type Skmeans = (
  rows: number[][],
  k: number,
  start: "kmpp",
) => { centroids: number[][] };

await serve(async ({ name, k }, table) => {
  const rows = Array.from(
    table.getChildAt(0)!,
    (row): number[] => Array.from(row.toArray()),
  );
  if (name === "ml-kmeans") {
    const { kmeans } = await import("npm:ml-kmeans@7.0.1");
    return (seed) => kmeans(rows, k, { seed }).centroids;
  }
  const skmeans: Skmeans = (await import("npm:skmeans@0.11.3")).default;
  return (seed) => {
    // It has no seed of its own.
    Math.random = seededRandom(seed);
    return skmeans(rows, k, "kmpp").centroids;
  };
});
