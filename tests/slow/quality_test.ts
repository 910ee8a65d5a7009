import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { existsSync } from "node:fs";
import {
  FASHION_MNIST,
  loadBestKnown,
  loadDataset,
  MSSC,
  toTable,
} from "../../bench/data.ts";
import { createPool, fit } from "../../mod.ts";
import { QUIET, sum } from "../support/points.ts";

const withShared = { ignore: !existsSync(MSSC) };
const fitNamed = async (name, options) =>
  fit(toTable(await loadDataset(name)), { ...options, ...QUIET });
const range = (least, most) =>
  Array.from({ length: most - least + 1 }, (_, i) => least + i);

Deno.test("iris at k = 3 costs its optimum", async () => {
  const text = await Deno.readTextFile(
    new URL("../../fixtures/iris.csv", import.meta.url),
  );
  const rows = text.trim().split("\n").slice(1).map((line) =>
    line.split(",").slice(0, 4).map(Number)
  );
  strictEqual((await fit(rows, { k: 3 })).cost.toFixed(5), "78.85144");
});

Deno.test("zip codes at k = 100 cost less than scikit-learn's best of ten", async () => {
  ok((await fitNamed("zipcodes", { k: 100 })).cost < 46_700);
});

Deno.test("Fashion-MNIST at k = 10 (needs Debian's dataset-fashion-mnist)", {
  ignore: !existsSync(FASHION_MNIST),
}, async () => {
  ok((await fitNamed("fashion-mnist", { k: 10 })).cost < 1.253e11);
});

Deno.test(
  "default effort is close to the published costs (needs ../shared)",
  withShared,
  async () => {
    using pool = createPool();
    const excesses = [], found = [];
    for (const { dataset, k, cost, isProven } of loadBestKnown()) {
      const excess = (await fitNamed(dataset, { k, pool })).cost / cost - 1;
      excesses.push(Math.max(0, excess));
      if (isProven) found.push(Math.abs(excess) <= 1e-5);
    }
    ok(sum(excesses) / excesses.length <= 0.002);
    ok(Math.max(...excesses) <= 0.02);
    ok(sum(found) >= 0.8 * found.length);
  },
);

Deno.test(
  "a range of k suggests the true one (needs ../shared)",
  withShared,
  async () => {
    const cases = {
        s4: range(2, 31),
        unbalance: range(2, 31),
        a3: range(31, 60),
      },
      found = [];
    for (const [name, k] of Object.entries(cases)) {
      found.push(
        (await fitNamed(name, { k })).centers.length,
      );
    }
    deepStrictEqual(found, [15, 8, 50]);
  },
);
