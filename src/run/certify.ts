// The stage that proves a bound. Only runs that certify load it.

import type { Certificate } from "../base/types/certificate.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import { categoricalOf } from "../features/encodings/categories.ts";
import { constrainsCenters, formatVersionOf } from "../features/space.ts";
import { Prover } from "../stages/certify/prover.ts";
import { adoptBetterCenters } from "./better_centers.ts";
import { proveOnLine } from "./certify_line.ts";
import type { FirstPass } from "./first_pass.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { wholeLine } from "./solve_line.ts";

export function startProver(run: Run, settings: Settings): Prover {
  const { k, ks, penalty, effort, standardize = false } = settings;
  const leastK = penalty ? 1 : Math.min(...ks ?? [k]);
  return new Prover(run.crew, { effort, leastK, standardizes: standardize });
}

/** Proves a bound for as many centers as these, and may improve them in place. */
export async function certify(
  run: Run,
  prover: Prover,
  first: FirstPass,
  centers: Points,
): Promise<Certificate> {
  const { rows, kept, layout, space, settings } = first;
  const line = wholeLine(run, first);
  const exact = line && await proveOnLine(run, first, line, centers);
  const { value, terms, openings } = exact
    ? { ...exact, openings: null }
    : await prover.prove({ rows, kept, scales: space.scales }, centers);
  // A warm start keeps its clusters, and constrained centers are not free.
  if (kept && openings && !settings.init && !constrainsCenters(space)) {
    await adoptBetterCenters(run.crew, kept, centers, openings, settings);
  }
  const { metric, scales, means } = space;
  const categories = categoricalOf(layout).map((it) => it.categories);
  return {
    version: formatVersionOf(space),
    method: [...new Set(terms.map(({ kind }) => kind))].join("+") || "none",
    lowerBound: value,
    ...exact?.isOptimal && { optimal: true },
    k: centers.count,
    rows,
    checksum: prover.checksum,
    columns: layout.features.map(({ name }) => name),
    weightColumn: layout.weightColumn,
    missing: settings.missing,
    space: {
      metric,
      scales,
      ...means && { means },
      ...categories.length > 0 && { categories },
    },
    witness: { terms },
  };
}
