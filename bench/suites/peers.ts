// Every contestant on every workload, each fit in a process of its own.
import { tableToIPC } from "../../src/base/deps/arrow.ts";
import { loadDataset, toTable } from "../data.ts";
import {
  CACHE,
  evaluate,
  type Finished,
  installPeers,
  measure,
  pythonCommand,
  runJob,
} from "../processes.ts";
import {
  mebibytes,
  median,
  printHeader,
  printRow,
  rounded,
} from "../report.ts";
import { score } from "../scores.ts";
import { admitted, type Choices } from "../workloads.ts";

const BASELINE = "scikit-learn";

/**
 * The contestants, and about how many of the baseline's fits one of theirs
 * takes. One that would outlast the limit is not started.
 */
const CONTESTANTS: Record<string, number> = {
  [BASELINE]: 0,
  "dualmeans fast": 0,
  "dualmeans": 0,
  "dualmeans best": 0,
  "scikit-learn ×10": 10,
  "MiniBatchKMeans": 0,
  "faiss": 0,
  "faiss SuperKmeans": 0,
  "superkmeans": 0,
  "superkmeans refined": 0,
  "bkmeans": 8,
  "ml-kmeans": 30,
  "skmeans": 30,
};
/** These are made for wide rows, and run only on those. */
const WIDE_ONLY = ["faiss SuperKmeans", "superkmeans refined"];
const LEAST_WIDE_DIMS = 128;
/** These return centers alone, where the others also label every row. */
const TRAINERS = ["faiss", "superkmeans", ...WIDE_ONLY];
/** Every figure rests on the baseline, so it gets this many allowances and no limit. */
const BASELINE_ALLOWANCES = 5;
/** Start-up matters only in fits shorter than this. */
const SHORT_SECONDS = 1;

interface Result {
  readonly name: string;
  readonly seeds: number;
  readonly cost: number;
  readonly fitSeconds: number;
  /** What labelling all rows adds, if the fit does not do it. */
  readonly labelSeconds: number | null;
  readonly repeatSeconds: number | null;
  readonly processSeconds: number;
  readonly peakBytes: number;
}

/** One fit in a process of its own, and the file of its centers. */
type Attempt = Finished & { readonly fits: number[]; readonly centers: string };

interface Entrant {
  readonly name: string;
  readonly attempts: Attempt[];
  isStopped?: boolean;
}

/** Seed by seed, so that a slow spell of the machine falls on all. The baseline is first. */
function takeTurns(
  entrants: readonly Entrant[],
  input: string,
  k: number,
  { seeds, allowance, limit }: Choices,
): void {
  for (const seed of seeds) {
    for (const [i, entrant] of entrants.entries()) {
      const { name, attempts, isStopped } = entrant,
        isBaseline = name === BASELINE;
      const expected = CONTESTANTS[name] *
        (entrants[0].attempts[0]?.fits[0] ?? 0);
      const spent = attempts.reduce((sum, { fits }) => sum + fits[0], 0);
      if (isStopped || expected > limit) continue;
      if (spent > allowance * (isBaseline ? BASELINE_ALLOWANCES : 1)) continue;
      const output = `${CACHE}/centers-${i}-${seed}.f64`;
      const job = { name, input, k, seeds: [seed], output };
      const finished = runJob(job, isBaseline ? 0 : limit);
      if (finished) attempts.push({ ...finished, centers: output });
      else entrant.isStopped = true;
    }
  }
}

function resultOf(
  { name, attempts }: Entrant,
  costs: ReadonlyMap<string, number>,
  input: string,
  k: number,
  { seeds }: Choices,
): Result {
  const fitSeconds = median(attempts.map(({ fits }) => fits[0]));
  const output = `${CACHE}/centers-repeated.f64`;
  const repeats = fitSeconds < SHORT_SECONDS &&
    runJob({ name, input, k, seeds: [seeds[0], ...seeds], output });
  const answers = attempts.map(({ centers }) => ({ output: centers }));
  const labelled = TRAINERS.includes(name) &&
    score({ input, metric: "euclidean", answers });
  return {
    name,
    seeds: attempts.length,
    cost: median(attempts.map(({ centers }) => costs.get(centers)!)),
    fitSeconds,
    labelSeconds: labelled
      ? Math.min(...labelled.map((one) => one.labelSeconds))
      : null,
    repeatSeconds: repeats ? median(repeats.fits.slice(1)) : null,
    processSeconds: median(attempts.map(({ seconds }) => seconds)),
    peakBytes: median(attempts.map(({ peakBytes }) => peakBytes)),
  };
}

function printResult(result: Result, baseline: Result): void {
  const { name, seeds, cost, fitSeconds, labelSeconds, repeatSeconds } = result;
  printRow(
    "",
    name,
    (cost / baseline.cost).toFixed(4),
    rounded(baseline.fitSeconds / fitSeconds),
    rounded(fitSeconds),
    labelSeconds === null ? "" : rounded(labelSeconds),
    labelSeconds === null ? "" : rounded(fitSeconds + labelSeconds),
    repeatSeconds === null ? "" : rounded(repeatSeconds),
    rounded(result.processSeconds),
    mebibytes(result.peakBytes),
    seeds,
  );
}

function compare(
  title: string,
  input: string,
  dims: number,
  k: number,
  choices: Choices,
): Result[] {
  const others = Object.keys(CONTESTANTS)
    .filter((name) => name !== BASELINE)
    .filter((name) => dims >= LEAST_WIDE_DIMS || !WIDE_ONLY.includes(name))
    .map((name) => ({ name }));
  const entrants = [{ name: BASELINE }, ...admitted(others, choices)]
    .map(({ name }): Entrant => ({ name, attempts: [] }));
  takeTurns(entrants, input, k, choices);
  const files = entrants
    .flatMap(({ attempts }) => attempts.map(({ centers }) => centers));
  const costs = new Map(evaluate(input, files).map((it, i) => [files[i], it]));
  const results: Result[] = [];
  printRow(`**${title}**`, ...Array(10).fill(""));
  for (const entrant of entrants) {
    if (entrant.attempts.length > 0) {
      results.push(resultOf(entrant, costs, input, k, choices));
      printResult(results.at(-1)!, results[0]);
    } else if (entrant.isStopped) {
      const time = `> ${choices.limit}`;
      printRow("", entrant.name, "stopped", "", time, ...Array(5).fill(""), 0);
    }
  }
  return results;
}

export async function comparePeers(choices: Choices): Promise<void> {
  installPeers();
  printHeader(
    "workload",
    "contestant",
    "cost",
    "speed",
    "fit, s",
    "label, s",
    "both, s",
    "repeated, s",
    "process, s",
    "peak MiB",
    "seeds",
  );
  const input = `${CACHE}/rows.arrows`, saved = `${CACHE}/peers.json`;
  const all = [];
  for (const { dataset, k } of choices.workloads) {
    const data = await loadDataset(dataset);
    if (!data) continue;
    Deno.writeFileSync(input, tableToIPC(toTable(data)));
    const title = `${dataset}, ${
      data.rows.toLocaleString("en")
    } × ${data.dims}, k = ${k}`;
    all.push({ title, results: compare(title, input, data.dims, k, choices) });
    Deno.writeTextFileSync(saved, JSON.stringify(all));
  }
  measure(pythonCommand("plot.py", saved, `${CACHE}/peers.png`));
}
