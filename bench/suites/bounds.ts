// How close the proven bounds come to the cost, and how long they take.
import { fit, type FitOptions, verify } from "../../mod.ts";
import { loadDataset, toTable } from "../data.ts";
import { printHeader, printRow, rounded } from "../report.ts";
import { type Choices, narrow } from "../workloads.ts";

/** Each data set's values of k. */
type Ks = Readonly<Record<string, readonly number[]>>;

const IN_MEMORY: Ks = {
  "ruspini": [4, 30],
  "gr666": [2, 10, 100],
  "u1060": [10, 100],
  "pr2392": [10, 100],
  "s4": [15, 100],
  "zipcodes": [100],
  "birch1": [100],
  "iris": [2, 3, 4, 5, 6, 7, 8, 9, 10],
  "pima": [10],
  "glass": [30],
  "page": [10],
  "pendigits": [10],
  "letter": [26],
  "image": [10],
  "ionosphere": [10],
  "fashion-mnist": [10],
};
const ONE_PASS: Ks = {
  "birch1": [100],
  "flights": [50],
  "letter": [26],
  "fashion-mnist": [10],
};

async function printBounds(
  ks: Ks,
  options: FitOptions,
  { only, effort, verifies }: Choices,
): Promise<void> {
  const titles = ["data", "rows × d", "k", "method", "cost / bound", "fit, s"];
  printHeader(...titles, ...verifies ? ["verify, s"] : []);
  const workloads = Object.entries(ks)
    .flatMap(([dataset, list]) => list.map((k) => ({ dataset, k })));
  for (const { dataset, k } of narrow(workloads, only)) {
    const data = await loadDataset(dataset);
    if (!data) continue;
    const table = toTable(data);
    const { cost, certificate, seconds } = await fit(table, {
      ...options,
      k,
      effort,
      certify: true,
      onWarning() {},
    });
    const { method, lowerBound } = certificate!, start = performance.now();
    if (verifies) await verify(table, certificate!);
    printRow(
      dataset,
      `${data.rows.toLocaleString("en")} × ${data.dims}`,
      k,
      method,
      (Math.ceil(1e3 * cost / lowerBound) / 1e3).toFixed(3),
      rounded(seconds.total),
      ...verifies ? [rounded((performance.now() - start) / 1e3)] : [],
    );
  }
}

export function measureBounds(choices: Choices): Promise<void> {
  return printBounds(IN_MEMORY, {}, choices);
}

/** With too little memory for the rows, the bound comes from the first pass. */
export function measureOnePassBounds(choices: Choices): Promise<void> {
  return printBounds(ONE_PASS, { memory: "1M" }, choices);
}
