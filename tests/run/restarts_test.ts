import { fit } from "../../mod.ts";
import { bestSplit, unevenSet } from "../support/plane.ts";
import { near, QUIET } from "../support/points.ts";

Deno.test("two clusters in the plane are the best of all splits by a line", async () => {
  // Swaps alone miss the optimum of 10, and of the last ones, by up to 1%.
  const seeds = [
    ...Array(6).keys(),
    10,
    185,
    192,
    277,
    362,
    383,
    446,
    460,
    478,
  ];
  for (const seed of seeds) {
    const rows = unevenSet(seed);
    const { cost } = await fit(rows, { k: 2, workers: 0, ...QUIET });
    near(cost, bestSplit(rows));
  }
});
