// deno task paper: recomputes the figures of Grandoni, Ostrovsky, Rabani, Schulman
// and Venkat, "A refined approximation for Euclidean k-means" (2022). It exits
// with 1 if a figure disagrees with the paper's closed form.
import { DELTA } from "../../src/stages/primal_dual/jv.ts";
import { earlierConstants, refinedConstants } from "./constants.ts";
import { pentagonGap } from "./pentagons.ts";
import { worstRatios } from "./ratios.ts";

const RANDOM_INSTANCES = 1_000;

function report(line: string, isAsClaimed = true): void {
  console.log(`  ${line}${isAsClaimed ? "" : "  DISAGREES WITH THE PAPER"}`);
  if (!isAsClaimed) Deno.exitCode = 1;
}

const agree = (a: number, b: number) => Math.abs(a - b) < 1e-7;
const show = (value: number) => value.toFixed(6);

const refined = refinedConstants(), earlier = earlierConstants();
console.log("Constants, by bisection");
report(
  `(1 + √δ)² = (δ/4)/(δ/2 − 1):  δ = ${show(refined.delta)}, ρ = ${
    show(refined.rho)
  }`,
  agree(refined.delta, DELTA),
);
report(
  `(1 + √δ)² = 1/(δ/2 − 1):      δ = ${show(earlier.delta)}, ρ = ${
    show(earlier.rho)
  } (the earlier analysis)`,
);

console.log(
  `\nWorst ratio of any client, over ${RANDOM_INSTANCES} random instances and 2 crafted ones`,
);
report(
  ["δ", "proven", "random", "crafted"].map((s) => s.padStart(8)).join("  "),
);
for (const delta of [refined.delta, earlier.delta, Infinity]) {
  const { rho, random, crafted, holds } = await worstRatios(
    delta,
    RANDOM_INSTANCES,
  );
  report([delta, rho, random, crafted].map(show).join("  "), holds);
}

const { candidates, relaxed, optimum } = await pentagonGap();
const claimed = (16 + Math.sqrt(5)) / 15;
console.log("\nIntegrality gap of two pentagons, k = 5");
report(`LP over ${candidates} centroids, by HiGHS:  ${show(relaxed)}`);
report(`optimum, by exhaustive search:     ${show(optimum)}`);
report(
  `gap ${show(optimum / relaxed)}, against (16 + √5)/15 = ${show(claimed)}`,
  agree(optimum / relaxed, claimed),
);
