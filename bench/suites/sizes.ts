// Clusters of a required size, against k-means-constrained, and on large inputs
// against the fit without limits.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { fit, type FitOptions, type Model } from "../../mod.ts";
import { type Dataset, loadDataset, MSSC, toTable } from "../data.ts";
import { generateEmbeddings } from "../generate.ts";
import { CACHE, measure, pathOf } from "../processes.ts";
import { median, printHeader, printRow, ratio, rounded } from "../report.ts";
import { type Choices, isChosen } from "../workloads.ts";

const SETS: Readonly<Record<string, number>> = {
  pr2392: 20,
  s4: 50,
  pendigits: 20,
  letter: 26,
  u1060: 10,
  image: 7,
  pcb3038: 25,
  unbalance: 8,
};
const LARGE = [
  { rows: 1e6, dims: 8, k: 100 },
  { rows: 250_000, dims: 384, k: 1_024 },
];
/** The peer's pins clash with those of the other peers. */
const VENV = `${CACHE}/sizes-venv`;
const PYTHON = `${VENV}/bin/python`;

interface PeerRun {
  readonly cost: number;
  readonly seconds: number;
}

type Case = Required<Pick<FitOptions, "minSize" | "maxSize">> & { k: number };

/** Equal sizes, and ±20%. */
function casesOf(rows: number, k: number): Case[] {
  return [0, 0.2].map((room) => ({
    k,
    minSize: Math.floor((1 - room) * rows / k),
    maxSize: Math.ceil((1 + room) * rows / k),
  }));
}

function runPeer(
  name: string,
  { k, minSize, maxSize }: Case,
  { seeds, allowance }: Choices,
): PeerRun[] {
  const input = fileURLToPath(new URL(`${name}.csv`, MSSC));
  const numbers = [allowance, k, minSize, maxSize, ...seeds].map(String);
  const command = [PYTHON, pathOf("peers/sizes.py"), input, ...numbers];
  return JSON.parse(measure(command)!.output);
}

async function fitChecked(data: Dataset, options: FitOptions): Promise<Model> {
  const model = await fit(toTable(data), { ...options, onWarning() {} });
  const { minSize = 0, maxSize = Infinity } = options;
  if (model.counts.some((count) => count < minSize || count > maxSize)) {
    throw new Error(`The sizes on ${data.name} are outside the limits`);
  }
  return model;
}

/** Both run on one thread. Our costs are relative to the best of the peer's. */
async function compare(
  data: Dataset,
  limits: Case,
  choices: Choices,
): Promise<void> {
  const theirs = runPeer(data.name, limits, choices), ours: Model[] = [];
  for (const seed of choices.seeds) {
    ours.push(await fitChecked(data, { ...limits, seed, workers: 0 }));
  }
  const best = Math.min(...theirs.map(({ cost }) => cost));
  const costs = ours.map(({ cost }) => cost);
  printRow(
    `${data.name}, k = ${limits.k}`,
    `${limits.minSize} to ${limits.maxSize}`,
    ratio(median(costs), best, 4),
    ratio(Math.max(...costs), best, 4),
    rounded(median(ours.map(({ seconds }) => seconds.total))),
    rounded(median(theirs.map(({ seconds }) => seconds))),
    theirs.length,
  );
}

export async function compareSizes(choices: Choices): Promise<void> {
  if (!existsSync(PYTHON)) measure(["python3", "-m", "venv", VENV]);
  measure([PYTHON, "-m", "pip", "install", "k-means-constrained==0.9.1"]);
  printHeader(
    "workload",
    "sizes",
    "cost",
    "worst cost",
    "fit, s",
    "one run of the peer, s",
    "its runs",
  );
  for (const [name, k] of Object.entries(SETS)) {
    const data = isChosen(name, choices.only) && await loadDataset(name);
    if (!data) continue;
    for (const limits of casesOf(data.rows, k)) {
      await compare(data, limits, choices);
    }
  }
}

/** `only` names the widths. */
export async function measureLargeSizes({ only }: Choices): Promise<void> {
  printHeader(
    "workload",
    "sizes",
    "fit, s",
    "without limits, s",
    "cost / without limits",
  );
  for (const { rows, dims, k } of LARGE) {
    if (!isChosen(`${dims}`, only)) continue;
    const name = `${rows.toLocaleString("en")} × ${dims}`;
    const data = { name, rows, dims, values: generateEmbeddings(rows, dims) };
    const free = await fitChecked(data, { k });
    for (const limits of casesOf(rows, k)) {
      const { seconds, cost } = await fitChecked(data, limits);
      printRow(
        `${name}, k = ${k}`,
        `${limits.minSize} to ${limits.maxSize}`,
        rounded(seconds.total),
        rounded(free.seconds.total),
        ratio(cost, free.cost, 3),
      );
    }
  }
}
