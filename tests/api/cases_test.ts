// Inputs that k-means libraries get wrong, each with its right result.
import {
  deepStrictEqual,
  match,
  ok,
  rejects,
  strictEqual,
  throws,
} from "node:assert";
import { fit, kmeans } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import {
  blobs,
  costOf,
  near,
  nearest,
  once,
  QUIET,
  sum,
  tableOf,
} from "../support/points.ts";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const weighted = (pairs) => pairs.map(([x, w]) => ({ x, w }));

Deno.test("fewer distinct rows than k give that many centers, and a warning", async () => {
  const model = await fit(times(20, (i) => [i % 7, 0.1 * (i % 7)]), {
    k: 10,
    ...QUIET,
  });
  deepStrictEqual(model.centers, times(7, (i) => [i, 0.1 * i]));
  strictEqual(model.cost, 0);
  match(model.warnings.join(), /only 7 distinct rows/);
});

Deno.test("a row that occurs once among copies is found", async () => {
  for (const rows of [300, 200_000]) {
    const model = await fit(
      tableOf(times(rows, (i) => [i === 123 ? 0.3 : 0.1])),
      { k: 2 },
    );
    deepStrictEqual([model.centers, model.counts, model.cost], [
      [[0.1], [0.3]],
      [rows - 1, 1],
      0,
    ]);
  }
});

Deno.test("k = 1, k = rows, one row and a constant column", async () => {
  const rows = [[1, 5], [2, 5], [6, 5]];
  deepStrictEqual((await fit(rows, { k: 1 })).centers, [[3, 5]]);
  strictEqual((await fit(rows, { k: 3 })).cost, 0);
  deepStrictEqual((await fit([[4, 2]], { k: 1 })).centers, [[4, 2]]);
  for (const standardize of [false, true]) {
    const { centers } = await fit(rows, { k: 2, standardize });
    centers.flat().forEach((value, i) => near(value, [1.5, 5, 6, 5][i]));
  }
});

Deno.test("no rows, or no numeric column, is an error that says so", async () => {
  await rejects(fit([], { k: 2 }), { code: "NO_ROWS" });
  await rejects(fit([{ name: "a" }], { k: 1 }), { code: "NO_FEATURES" });
  await rejects(fit(weighted([[1, 0]]), { k: 1, weight: "w" }), {
    code: "NO_ROWS",
    message: /1 with weight 0/,
  });
});

Deno.test("a bad option is refused before any input is read", async () => {
  const bad = [
    ...[0, -1, 2.5, NaN, "3", undefined, 1e9, []].map((k) => ({ k })),
    ...[
      { seed: -1 },
      { effort: "max" },
      { memory: "lots" },
      { workers: 1.5 },
      { colums: ["x"] },
      { penalty: 0 },
      { metric: "cosine", standardize: true },
    ]
      .map((option) => ({ k: 2, ...option })),
  ];
  for (const options of bad) {
    let wasOpened = false;
    await rejects(fit(() => (wasOpened = true, [[1]]), options), {
      code: "INVALID_OPTION",
    });
    strictEqual(wasOpened, false);
    throws(() => kmeans(options), { code: "INVALID_OPTION" });
  }
});

Deno.test("tight pairs keep their digits", async () => {
  const model = await fit([[-2.001], [-1.999], [1.999], [2.001]], { k: 2 });
  near(model.centers[0][0], -2, 1e-15);
  near(model.centers[1][0], 2, 1e-15);
  near(model.cost, 4e-6);
});

for (const dims of [2, 12, 50]) {
  Deno.test(`an offset or a scale changes no cluster in ${dims} dimensions`, async () => {
    const rows = blobs({ rows: 4000, dims, groups: 9, spread: 0.2 }).map((
      row,
    ) => row.map((x) => x / 10));
    const expected = await fit(rows, { k: 9 });
    const labels = nearest(rows, expected.centers).map(({ label }) => label);
    for (
      const [scale, offset] of [[1, 5e6], [1e-30, 0], [1e30, 0], [1e90, 0], [
        1e-90,
        0,
      ]]
    ) {
      const moved = rows.map((row) => row.map((x) => x * scale + offset));
      const model = await fit(moved, { k: 9 });
      deepStrictEqual(
        nearest(moved, model.centers).map(({ label }) => label),
        labels,
      );
      near(model.cost, expected.cost * scale ** 2, 1e-6);
    }
  });

  Deno.test(`groups far apart keep their inner clusters in ${dims} dimensions`, async () => {
    const rows = blobs({ rows: 4000, dims, groups: 4, spread: 0.1 });
    const both = [...rows, ...rows.map((row) => row.map((x) => x + 1e9))];
    near(
      (await fit(both, { k: 8 })).cost,
      2 * (await fit(rows, { k: 4 })).cost,
      1e-5,
    );
  });
}

Deno.test("a weight counts as that many rows", async () => {
  const model = await fit(weighted([[0, 3], [4, 3]]), { k: 1, weight: "w" });
  deepStrictEqual([model.centers, model.cost, model.weights, model.counts], [
    [[2]],
    24,
    [6],
    [2],
  ]);
});

Deno.test("a far row of weight 0 changes nothing", async () => {
  const rows = weighted(times(50, (i) => [i * i, 1])),
    options = { k: 4, weight: "w" };
  const model = await fit([{ x: 1e12, w: 0 }, ...rows], options);
  deepStrictEqual(model.centers, (await fit(rows, options)).centers);
  strictEqual(model.weightlessRows, 1);
});

Deno.test("weights compare across batches and blocks", async () => {
  function* rows() {
    for (let i = 0; i < 140_000; i++) {
      yield { x: (i < 70_000 ? 0 : 501) + i % 2, w: i < 70_000 ? 1 : 500 };
    }
  }
  near(
    (await fit(rows(), { k: 1, weight: "w", memory: "1M" })).centers[0][0],
    500.5,
  );
});

Deno.test("a negative or NaN weight is an error that names the row", async () => {
  for (const w of [-1, NaN, Infinity, null]) {
    await rejects(fit(weighted([[0, 1], [1, w]]), { k: 1, weight: "w" }), {
      code: "INVALID_WEIGHT",
      message: /row 2\b/,
    });
  }
});

Deno.test("a missing feature is an error, or is skipped and counted", async () => {
  for (const y of [null, NaN, Infinity, -Infinity]) {
    const rows = [{ x: 0, y: 0 }, { x: 9, y }, { x: 2, y: 2 }];
    await rejects(fit(rows, { k: 1 }), {
      code: "MISSING_VALUE",
      message: /row 2\b.*"y".*--missing skip/,
    });
    const model = await fit(rows, { k: 1, missing: "skip", ...QUIET });
    deepStrictEqual([model.centers, model.rows, model.skippedRows], [
      [[1, 1]],
      2,
      1,
    ]);
  }
});

Deno.test("values that cannot be squared are refused", async () => {
  await rejects(fit([[1e200], [0]], { k: 1 }), { code: "INVALID_VALUE" });
  await rejects(fit([[1e-200], [0]], { k: 1 }), { code: "INVALID_VALUE" });
});

Deno.test("50 million rows of two values give exact counts and centers", async () => {
  const [batch] = tableOf(times(100_000, (i) => [i % 4 ? 0.1 : 0.7])).batches;
  const model = await fit(times(500, () => batch).values(), {
    k: 2,
    memory: "16M",
  });
  deepStrictEqual([model.centers, model.counts], [[[0.1], [0.7]], [
    37_500_000,
    12_500_000,
  ]]);
  deepStrictEqual([model.cost, model.costIsExact], [0, true]);
});

Deno.test("5 far rows among 2 million get a center, wherever they come", async () => {
  const [bulk] = tableOf(blobs({ rows: 100_000, dims: 2, groups: 3 })).batches;
  const [far] = tableOf(times(5, (i) => [5000 + i, 5000])).batches;
  for (const place of [20, 7]) {
    const batches = times(20, () => bulk).toSpliced(place, 0, far);
    const model = await fit(batches.values(), { k: 4, memory: "1M" });
    deepStrictEqual([model.centers[3], model.counts[3]], [[5002, 5000], 5]);
  }
});

Deno.test("sorted rows cost within 2% of shuffled ones, in one pass", async () => {
  const groups = 40,
    rows = blobs({ rows: 280_000, dims: 3, groups, spread: 2 });
  const some = rows.slice(0, 40_000);
  const costFrom = async (ordered) =>
    costOf(
      some,
      (await fit(once(tableOf(ordered)), { k: 25, memory: "1M" })).centers,
    );
  const shuffled = await costFrom(rows);
  near(await costFrom(rows.toSorted((a, b) => a[0] - b[0])), shuffled, 0.02);
  near(
    await costFrom(
      times(groups, (g) => rows.filter((_, i) => i % groups === g)).flat(),
    ),
    shuffled,
    0.02,
  );
});

Deno.test("on a grid full of ties, counts are those of the nearest centers", async () => {
  const rows = times(3600, (i) => [i % 60, Math.floor(i / 60)]);
  for (const k of [2, 16, 50, 900]) {
    const { centers, counts } = await fit(rows, { k }),
      expected = times(k, () => 0);
    for (const { label } of nearest(rows, centers)) expected[label]++;
    deepStrictEqual(counts, expected);
  }
});

Deno.test("k = 20,000 needs no table of rows by centers", async () => {
  // One byte a pair would already exceed the 4 GiB that a run can address.
  const random = seededRandom(5),
    rows = times(240_000, () => [random(), random()]);
  const model = await fit(tableOf(rows), { k: 20_000, effort: "fast" });
  strictEqual(new Set(model.centers.map(String)).size, 20_000);
  strictEqual(sum(model.counts), rows.length);
  // Equal hexagons would cost 0.1604 · rows / k.
  ok(model.cost < 0.1604 * 12);
});

Deno.test("the caller's buffers are neither changed nor detached", async () => {
  const table = tableOf(blobs({ rows: 70_000, dims: 3, groups: 4 }));
  const { values } = table.batches[0].data.children[0].children[0],
    before = values.slice();
  for (const space of [{}, { standardize: true }, { metric: "cosine" }]) {
    await fit(table, { k: 4, workers: 2, ...space });
    deepStrictEqual(values, before);
  }
});

Deno.test("a source that fails gives its error, and no centers", async () => {
  const failure = new Error("the disk is gone");
  function* failing() {
    yield* once(tableOf(blobs({ rows: 70_000, dims: 2, groups: 4 })));
    throw failure;
  }
  await rejects(fit(failing(), { k: 4 }), (error) => error === failure);
});
