// The stages on wide rows, which run on their codes.

import { hash } from "../base/random.ts";
import { sum } from "../base/sums.ts";
import type { PrimalDualFacts } from "../base/types/model.ts";
import { LEAST_CODE_DIMS } from "../compute/codes/codes.ts";
import type { Codes, Points } from "../compute/kernels/core.generated.ts";
import type { Address } from "../compute/memory/heap.ts";
import { totalScatter } from "../compute/points/cells.ts";
import type { PointFields } from "../compute/points/points.ts";
import { constrainsCenters } from "../features/space.ts";
import { proposeCandidates } from "../stages/candidates/candidates.ts";
import {
  chooseCenters,
  clusterEachCell,
} from "../stages/primal_dual/choose.ts";
import { formGroups, type Group, settleGroup } from "../stages/wide/groups.ts";
import {
  type CodePlan,
  type CodeStart,
  drawStage,
  refineCodes,
} from "../stages/wide/refine.ts";
import {
  type CodedRows,
  encodeRows,
  haveMoreKinds,
} from "../stages/wide/rows.ts";
import { type Sketch, sketchRows } from "../stages/wide/sketch.ts";
import type { FirstPass } from "./first_pass.ts";
import { planCodes, startsInGroups, suitsCodes } from "./plan_wide.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { sharesOf, sharpenCenters } from "./shares.ts";
import { type Centers, joinFacts, type Solved } from "./solved.ts";

const CELLS_PER_CENTER = 4;
const SEEDS_PER_CENTER = 2;
const PRICE_STEPS = 3;
/** Four cells to a cluster hide about this share of its cost in five dimensions. */
const FLAT_SHARE = 0.55;

/** Codes to solve on, and the points that they stand for if those are at hand. */
interface Coded {
  readonly rows: CodedRows;
  readonly exact: PointFields | null;
}

/** The rows, or else their sample, or else stored cells; null if codes do not suit. */
async function encodeEvidence(
  run: Run,
  first: FirstPass,
  settings: Settings,
): Promise<Coded | null> {
  const { kept, sample, cells, isFromSummaries, layout: { dims } } = first;
  // Cells without scatter are the distinct rows, which are all there is to see.
  if (!isFromSummaries && cells && totalScatter(run.crew.heap, cells) === 0) {
    return null;
  }
  if (sample) {
    return suitsCodes(settings, sample.codes.count, dims)
      ? { rows: sample, exact: null }
      : null;
  }
  const exact = kept ?? (isFromSummaries ? cells : null);
  if (!exact || !suitsCodes(settings, exact.count, dims)) return null;
  const rows = await run.crew.together(encodeRows, exact);
  const isRepeated = rows && !cells &&
    !haveMoreKinds(
      run.crew.heap,
      rows.codes,
      Math.min(first.plan.cellLimit, exact.count / 2),
    );
  return rows && !isRepeated ? { rows, exact } : null;
}

async function refine(
  run: Run,
  first: FirstPass,
  { rows, exact }: Coded,
  start: CodeStart,
  plan: CodePlan,
): Promise<Centers | null> {
  const found = await run.crew.together(refineCodes, rows, exact, start, plan);
  if (!found) return null;
  const { crew } = run, { centers } = found;
  const shares = first.sample && sharesOf(crew.heap, first.sample, found);
  if (shares) await sharpenCenters(crew, first.cells!, centers, shares);
  return { centers, isConstrained: plan.isOnSphere, shares };
}

/**
 * Whether the rows fill so few dimensions, whatever their width, that a summary
 * sees most of their cost. Its search for swaps then does better than codes do.
 */
function areFlat(
  sketches: readonly Sketch[],
  { cells, cost }: PrimalDualFacts,
  k: number,
): boolean {
  const rows = sum(sketches.map(({ sample }) => sample.count));
  const scatter = sum(sketches.map(({ scatter }) => scatter));
  // Each part's mean takes up one row's worth of its scatter.
  return scatter / (rows - cells) < FLAT_SHARE * (scatter + cost) / (rows - k);
}

/**
 * Runs the stages up to exactly k in each group, side by side, and labels the
 * rows. Returns null if they prove flat.
 */
async function startInGroups(
  run: Run,
  rows: Codes,
  { k, seed }: Settings,
): Promise<{ labels: Address; facts: PrimalDualFacts } | null> {
  const { crew } = run, labels = crew.local.scope().i32(rows.count);
  const groups = await run.stage(
    "summarize",
    () => crew.together(formGroups, rows, k, hash(seed, 8)),
  );
  const inEach = <Result>(
    stage: string,
    job: (group: Group, g: number) => Promise<Result>,
  ): Promise<Result[]> => {
    let done = 0;
    return run.stage(
      stage,
      () =>
        crew.inTurns(groups, (group, g) => job(group, g).finally(() => done++)),
      () => done / groups.length,
    );
  };
  const seedOf = (g: number): number => hash(hash(seed, 9), g);
  const sketches = await inEach(
    "project",
    (group, g) =>
      crew.solo(sketchRows, rows, group, {
        k: group.k,
        cellsPerCenter: CELLS_PER_CENTER,
        seed: seedOf(g),
      }),
  );
  const candidates = await inEach(
    "candidates",
    async ({ k }, g) =>
      sketches[g].cells.count > k &&
      await crew.solo(proposeCandidates, sketches[g].cells, {
        k,
        seedsPerCluster: SEEDS_PER_CENTER,
        seed: seedOf(g),
      }),
  );
  const choices = await inEach(
    "primalDual",
    async ({ k }, g) =>
      candidates[g]
        ? await crew.solo(chooseCenters, sketches[g].cells, candidates[g], {
          k,
          priceSteps: PRICE_STEPS,
        })
        : clusterEachCell(crew.local, sketches[g].cells),
  );
  const facts = joinFacts(choices.map(({ facts }) => facts));
  if (areFlat(sketches, facts, k)) return null;
  await inEach("refine", (group, g) =>
    crew.solo(
      settleGroup,
      rows,
      group,
      sketches[g],
      choices[g].labels,
      labels,
    ));
  return { labels, facts };
}

/** Solves many wide rows at a large k. Returns null if that does not apply. */
export async function solveInGroups(
  run: Run,
  first: FirstPass,
): Promise<Solved | null> {
  const { settings, space, layout } = first, { k } = settings;
  if (layout.dims < LEAST_CODE_DIMS || !startsInGroups(settings)) return null;
  const coded = await run.stage(
    "summarize",
    () => encodeEvidence(run, first, settings),
  );
  if (!coded) return null;
  const { codes } = coded.rows;
  const plan = planCodes(
    settings,
    codes.count,
    "groups",
    constrainsCenters(space),
  );
  const sample = await run.crew.together(drawStage, codes, plan, 0);
  const start = await startInGroups(run, sample, settings);
  if (!start) return null;
  const { labels, facts } = start;
  const found = await run.stage(
    "refine",
    () => refine(run, first, coded, { sample, labels, k }, plan),
  );
  return found &&
    { ...found, k, earlier: null, primalDual: facts, kScores: null };
}

/** Refines centers from the summary on wide rows. Returns null if that does not apply. */
export async function refineWide(
  run: Run,
  first: FirstPass,
  centers: Points,
  start: "summary" | "model",
): Promise<Centers | null> {
  const settings = { ...first.settings, k: centers.count };
  const coded = !first.isFromSummaries &&
    await encodeEvidence(run, first, settings);
  if (!coded) return null;
  const plan = planCodes(
    settings,
    coded.rows.codes.count,
    start,
    constrainsCenters(first.space),
  );
  return await refine(run, first, coded, { centers }, plan);
}
