// How close the proven bounds come to the cost, and how long they take.
// Usage: deno run -A --lock=dev.lock bench/certify.ts [--verify] [--effort best] [GROUP...]
import { parseArgs } from "node:util";
import { type Effort, fit, type FitOptions, verify } from "../mod.ts";
import { loadDataset, toTable } from "./data.ts";
import { printHeader, printRow, rounded } from "./report.ts";

interface Group {
  /** Each data set's values of k. */
  readonly ks: Readonly<Record<string, readonly number[]>>;
  readonly options?: FitOptions;
}

const GROUPS: Readonly<Record<string, Group>> = {
  "planar": {
    ks: {
      ruspini: [4, 30],
      gr666: [2, 10, 100],
      u1060: [10, 100],
      pr2392: [10, 100],
      s4: [15, 100],
    },
  },
  "large": { ks: { zipcodes: [100], birch1: [100] } },
  "iris": { ks: { iris: [2, 3, 4, 5, 6, 7, 8, 9, 10] } },
  "wide": {
    ks: {
      pima: [10],
      glass: [30],
      page: [10],
      pendigits: [10],
      letter: [26],
      image: [10],
      ionosphere: [10],
    },
  },
  "fashion": { ks: { "fashion-mnist": [10] } },
  "one-pass": {
    ks: { birch1: [100], flights: [50], letter: [26], "fashion-mnist": [10] },
    options: { memory: "1M" },
  },
};

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: { verify: { type: "boolean" }, effort: { type: "string" } },
});
const names = positionals.length > 0 ? positionals : Object.keys(GROUPS);
if (!names.every((name) => Object.hasOwn(GROUPS, name))) {
  console.error(
    `Cannot run ${names}: the groups are ${Object.keys(GROUPS).join(", ")}`,
  );
  Deno.exit(2);
}

for (const name of names) {
  const { ks, options } = GROUPS[name];
  const titles = ["rows × d", "k", "method", "cost / bound", "fit, s"];
  printHeader(name, ...titles, ...values.verify ? ["verify, s"] : []);
  for (const [datasetName, list] of Object.entries(ks)) {
    const dataset = await loadDataset(datasetName);
    if (!dataset) continue;
    const table = toTable(dataset);
    for (const k of list) {
      const { cost, certificate, seconds } = await fit(table, {
        ...options,
        k,
        effort: values.effort as Effort | undefined,
        certify: true,
        onWarning() {},
      });
      const { method, lowerBound } = certificate!, start = performance.now();
      if (values.verify) await verify(table, certificate!);
      printRow(
        datasetName,
        `${dataset.rows} × ${dataset.dims}`,
        k,
        method,
        (Math.ceil(1e3 * cost / lowerBound) / 1e3).toFixed(3),
        rounded(seconds.total),
        ...values.verify ? [rounded((performance.now() - start) / 1e3)] : [],
      );
    }
  }
}
