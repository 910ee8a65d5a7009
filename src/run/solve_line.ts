// One dimension needs no search: its best clusters are computed.

import type { Points } from "../compute/kernels/core.generated.ts";
import { totalScatter } from "../compute/points/cells.ts";
import type { PointFields } from "../compute/points/points.ts";
import { suggestK } from "../stages/choose_k/suggest.ts";
import { solveLine } from "../stages/exact/solve_line.ts";
import type { FirstPass } from "./pass.ts";
import type { Run } from "./run.ts";
import type { Solved } from "./solved.ts";

/** Stages that have nothing to do here, but that a model has a time for. */
const IDLE_STAGES = ["project", "candidates"];

/** Every value of rows of one dimension, if they are at hand as rows or as cells. */
export function wholeLine(
  run: Run,
  { layout, kept, cells }: FirstPass,
): PointFields | null {
  if (layout.dims !== 1) return null;
  return cells && totalScatter(run.crew.heap, cells) === 0 ? cells : kept;
}

export function warnOfPenalty(run: Run, penalty: number, k: number): void {
  run.warn(
    `A penalty of ${penalty} opens more than the limit of ${k} ` +
      "clusters. Raise the penalty, or raise the limit with k.",
  );
}

export function warnOfFewRows(run: Run, distinct: number): void {
  run.warn(`Tried no k above ${distinct}, the number of distinct rows`);
}

/**
 * The best centers for the rows, or for their cells if the rows are gone.
 * `sample` is needed to choose among ks.
 */
export async function solveOnLine(
  run: Run,
  first: FirstPass,
  sample: Points | undefined,
): Promise<Solved> {
  const { settings } = first, { penalty } = settings, cells = first.cells!;
  const whole = wholeLine(run, first);
  const hidden = whole ? 0 : totalScatter(run.crew.heap, cells);
  const points = whole ?? cells, most = points.count;
  const asked = (settings.ks ?? [settings.k]).map((k) => Math.min(k, most));
  const ks = [...new Set(asked)].sort((a, b) => a - b);
  if (settings.ks && settings.k > most) warnOfFewRows(run, most);
  const idle = (stage: string) => run.stage(stage, () => Promise.resolve());
  for (const stage of IDLE_STAGES) await idle(stage);
  const solutions = await run.stage(
    settings.ks ? "chooseK" : "primalDual",
    () =>
      run.crew.together(solveLine, points, {
        ks,
        penalty,
        cells,
        sample,
      }),
  );
  if (settings.ks) await idle("primalDual");
  await idle("refine");
  const kScores = settings.ks &&
    solutions.map(({ cost, silhouette }, i) => ({
      k: ks[i],
      cost: hidden + cost,
      silhouette,
    }));
  const k = kScores ? suggestK(kScores) : settings.k;
  const { centers, cost, price, opened, distinct, passes } =
    solutions[kScores ? ks.indexOf(k) : 0];
  if (penalty !== undefined && opened > k) warnOfPenalty(run, penalty, k);
  const sizes = { dims: 1, cells: distinct, candidates: distinct, opened };
  return {
    centers,
    isConstrained: false,
    shares: null,
    k: penalty === undefined ? k : centers.count,
    earlier: null,
    primalDual: { ...sizes, steps: passes, price, cost, dual: cost },
    kScores,
  };
}
