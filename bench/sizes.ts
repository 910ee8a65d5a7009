// Clusters of a required size, against k-means-constrained, and on large inputs
// against the fit without limits.
//
//     deno run -A --lock=dev.lock bench/sizes.ts [--cached] [SET...]
//     deno run -A --lock=dev.lock bench/sizes.ts --large [DIMS...]
//
// The peer's runs are kept, as they take minutes. `--cached` adds none.

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { fit, type FitOptions, type Model } from "../mod.ts";
import { sum } from "../src/base/sums.ts";
import { type Dataset, loadDataset, MSSC, toTable } from "./data.ts";
import { generateEmbeddings } from "./generate.ts";
import { CACHE, measure, pathOf } from "./processes.ts";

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
const SEEDS = Array.from({ length: 10 }, (_, seed) => seed);
/** The peer's pins clash with those of the other peers. */
const VENV = pathOf("../.cache/sizes-venv");
const RUNS = `${CACHE}/sizes_peer.jsonl`;

interface PeerRun {
  readonly key: string;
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

function peerRuns(name: string, { k, minSize, maxSize }: Case): PeerRun[] {
  if (!Deno.args.includes("--cached")) {
    const python = `${VENV}/bin/python`;
    if (!existsSync(python)) {
      measure(["python3", "-m", "venv", VENV]);
      measure([python, "-m", "pip", "install", "k-means-constrained==0.9.1"]);
    }
    const input = fileURLToPath(new URL(`${name}.csv`, MSSC));
    const numbers = [k, minSize, maxSize, ...SEEDS].map(String);
    measure([python, pathOf("peers/sizes.py"), RUNS, input, ...numbers]);
  }
  return Deno.readTextFileSync(RUNS).trim().split("\n")
    .map((line): PeerRun => JSON.parse(line))
    .filter(({ key }) => key.startsWith(`${name} ${k} ${minSize} ${maxSize} `));
}

async function fitChecked(data: Dataset, options: FitOptions): Promise<Model> {
  const model = await fit(toTable(data), { ...options, onWarning() {} });
  const { minSize = 0, maxSize = Infinity } = options;
  if (model.counts.some((count) => count < minSize || count > maxSize)) {
    throw new Error(`The sizes on ${data.name} are outside the limits`);
  }
  return model;
}

/** Both run on one thread. Ours is the median of three seeds, in cost and in time. */
async function compare(name: string): Promise<void> {
  const data = await loadDataset(name);
  for (const limits of data ? casesOf(data.rows, SETS[name]) : []) {
    const runs = peerRuns(name, limits), ours: Model[] = [];
    if (runs.length === 0) continue;
    for (const seed of [0, 1, 2]) {
      ours.push(await fitChecked(data!, { ...limits, seed, workers: 0 }));
    }
    const sorted = (values: number[]) => values.sort((a, b) => a - b);
    const best = Math.min(...runs.map(({ cost }) => cost));
    const costs = sorted(ours.map(({ cost }) => cost / best));
    const [, seconds] = sorted(ours.map(({ seconds }) => seconds.total));
    const each = sum(runs.map(({ seconds }) => seconds)) / runs.length;
    console.log(
      `${name}, k = ${limits.k}, ${limits.minSize} to ${limits.maxSize}: ` +
        `cost ${costs.map((it) => it.toFixed(4)).join(" ")} of the best of ` +
        `${runs.length}; ${seconds.toFixed(2)} s against ${
          each.toFixed(2)
        } s ` +
        `a run, 1/${(10 * each / seconds).toFixed(0)} of ten runs`,
    );
  }
}

async function compareLarge(
  { rows, dims, k }: (typeof LARGE)[number],
): Promise<void> {
  const name = `${rows} × ${dims}`;
  const data = { name, rows, dims, values: generateEmbeddings(rows, dims) };
  const free = await fitChecked(data, { k });
  for (const limits of casesOf(rows, k)) {
    const { seconds: { total }, cost } = await fitChecked(data, limits);
    console.log(
      `${name}, k = ${k}, ${limits.minSize} to ${limits.maxSize}: ` +
        `${total.toFixed(1)} s against ${free.seconds.total.toFixed(1)} s ` +
        `without limits, at ${(cost / free.cost).toFixed(3)} times the cost`,
    );
  }
}

Deno.mkdirSync(CACHE, { recursive: true });
const named = Deno.args.filter((arg) => !arg.startsWith("--"));
if (Deno.args.includes("--large")) {
  for (const shape of LARGE) {
    if (named.length === 0 || named.includes(`${shape.dims}`)) {
      await compareLarge(shape);
    }
  }
} else {
  for (const name of named.length > 0 ? named : Object.keys(SETS)) {
    await compare(name);
  }
}
