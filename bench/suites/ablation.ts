// What JV(δ) and the projection each earn: the same pipeline without them.
import { createPool } from "../../mod.ts";
import { resolveOptions } from "../../src/api/options/fit_options.ts";
import type { Table } from "../../src/base/deps/arrow.ts";
import { totalScatter } from "../../src/compute/points/cells.ts";
import { toChunkSource } from "../../src/formats/source.ts";
import { measure } from "../../src/run/finish.ts";
import { readFirstPass, withSummary } from "../../src/run/first_pass.ts";
import { planSummary } from "../../src/run/plan.ts";
import { Run } from "../../src/run/run.ts";
import type { Settings } from "../../src/run/settings.ts";
import { chooseStart, refineStart } from "../../src/run/solve.ts";
import {
  projectCells,
  projectedDims,
} from "../../src/stages/project/project.ts";
import { refineOnCells } from "../../src/stages/refine/refine.ts";
import { loadDataset, toTable } from "../data.ts";
import { greedyLabels } from "../greedy_seeds.ts";
import { median, printHeader, printRow, rounded } from "../report.ts";
import type { Choices } from "../workloads.ts";

/** Above this k fits are slow, and seeds differ little. */
const MOST_QUICK_K = 256;
const SLOW_SEEDS = 3;
const NO_REFINEMENT = { scans: 0, sweeps: 0, tolerance: 0, swaps: null };

type Variant = "whole" | "greedy" | "unprojected";

/** The summary's cost at the start, and the rows' cost at the end. */
interface Outcome {
  readonly start: number;
  readonly end: number;
  readonly seconds: number;
}

function runVariant(
  table: Table,
  settings: Settings,
  variant: Variant,
): Promise<Outcome> {
  return Run.perform(settings, async (run) => {
    const { crew } = run,
      { heap } = crew,
      { k, seed } = settings,
      source = toChunkSource(table);
    const read = await readFirstPass(run, source, settings, {
      planFor: (given, dims) => ({
        ...planSummary(given, dims),
        ...variant === "unprojected" && { projection: { dims, seed } },
      }),
    });
    const first = await withSummary(run, read);
    const clients = await crew.together(
      projectCells,
      first.cells,
      first.plan.projection,
    );
    const labels = variant === "greedy"
      ? crew.local.scope().intsOf(greedyLabels(
        heap.f64(clients.values, clients.count * clients.dims),
        heap.f64(clients.weights, clients.count),
        k,
        seed,
      ))
      : (await chooseStart(run, first, { clients }, settings)).labels;
    const start = await crew.together(refineOnCells, first.cells, {
      labels,
      k,
    }, NO_REFINEMENT);
    const refined = await refineStart(run, first, { labels, k }, settings);
    const { totals } = await measure(run, source, settings, first, {
      ...refined,
      earlier: null,
    });
    return {
      start: start.cost,
      end: totalScatter(heap, totals),
      seconds: run.seconds.total,
    };
  });
}

async function medianOutcome(
  table: Table,
  settings: Settings,
  variant: Variant,
  seeds: readonly number[],
): Promise<Outcome> {
  const runs: Outcome[] = [];
  for (const seed of seeds) {
    runs.push(await runVariant(table, { ...settings, seed }, variant));
  }
  const [start, end, seconds] = (["start", "end", "seconds"] as const)
    .map((key) => median(runs.map((run) => run[key])));
  return { start, end, seconds };
}

export async function ablate({ workloads, seeds }: Choices): Promise<void> {
  using pool = createPool();
  printHeader(
    "workload",
    "k-means++: start",
    "end, `fast`",
    "end, default",
    "no projection: end, `fast`",
    "time, `fast`",
  );
  for (const { dataset, k } of workloads) {
    const data = await loadDataset(dataset);
    if (!data) continue;
    const table = toTable(data);
    const [fast, usual] = (["fast", "default"] as const)
      .map((effort) => resolveOptions({ k, effort, pool }));
    const used = k > MOST_QUICK_K ? seeds.slice(0, SLOW_SEEDS) : seeds;
    const outcome = (settings: Settings, variant: Variant): Promise<Outcome> =>
      medianOutcome(table, settings, variant, used);
    const whole = await outcome(fast, "whole");
    const greedy = await outcome(fast, "greedy");
    const wholeUsual = await outcome(usual, "whole");
    const greedyUsual = await outcome(usual, "greedy");
    const unprojected = data.dims > projectedDims(k) &&
      await outcome(fast, "unprojected");
    printRow(
      `${dataset}, k = ${k}`,
      (greedy.start / whole.start).toFixed(4),
      (greedy.end / whole.end).toFixed(4),
      (greedyUsual.end / wholeUsual.end).toFixed(4),
      unprojected ? (unprojected.end / whole.end).toFixed(4) : "",
      unprojected ? rounded(unprojected.seconds / whole.seconds) : "",
    );
  }
}
