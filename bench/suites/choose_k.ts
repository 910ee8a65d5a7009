// A range of thirty ks against thirty fits, on sets whose k is known.
import { createPool, fit } from "../../mod.ts";
import { loadDataset, toTable } from "../data.ts";
import { median, printHeader, printRow, rounded } from "../report.ts";
import type { Choices } from "../workloads.ts";

const CASES = [
  { dataset: "s4", least: 2, expected: 15 },
  { dataset: "unbalance", least: 2, expected: 8 },
  { dataset: "a3", least: 31, expected: 50 },
];

export async function compareRanges({ seeds }: Choices): Promise<void> {
  using pool = createPool();
  printHeader(
    "data",
    "ks",
    "true k",
    "suggested, by seed",
    "range, s",
    "share of thirty fits",
  );
  for (const { dataset, least, expected } of CASES) {
    const data = await loadDataset(dataset);
    if (!data) continue;
    const table = toTable(data),
      ks = Array.from({ length: 30 }, (_, i) => least + i);
    const ranges = [];
    for (const seed of seeds) {
      ranges.push(await fit(table, { k: ks, seed, pool }));
    }
    let separate = 0;
    for (const k of ks) {
      separate += (await fit(table, { k, pool })).seconds.total;
    }
    const together = median(ranges.map(({ seconds }) => seconds.total));
    printRow(
      dataset,
      `${least}–${ks.at(-1)}`,
      expected,
      ranges.map(({ centers }) => centers.length).join(", "),
      rounded(together),
      (together / separate).toFixed(2),
    );
  }
}
