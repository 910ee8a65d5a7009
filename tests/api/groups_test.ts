import {
  deepStrictEqual,
  match,
  ok,
  rejects,
  strictEqual,
  throws,
} from "node:assert";
import {
  createPool,
  fit,
  kmeans,
  label,
  readModel,
  summarize,
} from "../../mod.ts";
import { seededNormal } from "../../bench/generate.ts";
import { arrow } from "../../src/base/deps/arrow.ts";
import { blobs, near, QUIET, sum } from "../support/points.ts";

/** Three far clusters in each group, with the groups' rows taking turns. */
function shops(sizes, dims = 2) {
  const normal = seededNormal(7);
  return Object.entries(sizes).flatMap(([shop, rows], g) =>
    blobs({ rows, dims, groups: 3, spread: 0.05, seed: g + 1 }).map((
      point,
      i,
    ) => ({
      turn: i / rows,
      row: {
        shop,
        ...Object.fromEntries(point.map((x, d) => [`x${d}`, (g + 1) * x])),
        w: 1 + Math.abs(normal()),
        kind: `${g}-${i % 3}`,
      },
    }))
  ).sort((a, b) => a.turn - b.turn).map(({ row }) => row);
}

const XY = { ...QUIET, columns: ["x0", "x1"], k: 3 };
const BY = { ...XY, by: "shop" };
const ROWS = shops({ b: 60, a: 30, c: 45 });

function part(model, key, list = "centers") {
  const { start, clusters } = model.by.groups.find((it) => it.key === key);
  return model[list].slice(start, start + clusters);
}

const result = ({ by, centers, counts, costs }) => ({
  by,
  centers,
  counts,
  costs,
});

Deno.test("by fits each group on its own, and numbers its clusters from 0", async () => {
  const rows = [[2, 0], [1, 50], [2, 2], [null, 7], [2, 9], [10, 4], [1, 60]]
    .map(([g, x]) => ({ g, x }));
  const { model, clusters } = await label(rows, { ...QUIET, k: 2, by: "g" });
  deepStrictEqual([model.columns, model.ignoredColumns], [["x"], []]);
  deepStrictEqual(model.by, {
    column: "g",
    type: "integer",
    groups: [
      { key: 1, start: 0, clusters: 2 },
      { key: 2, start: 2, clusters: 2 },
      { key: 10, start: 4, clusters: 1 },
      { key: null, start: 5, clusters: 1 },
    ],
  });
  deepStrictEqual(model.centers.flat(), [50, 60, 1, 9, 4, 7]);
  deepStrictEqual([model.cost, model.rows], [2, 7]);
  deepStrictEqual([...clusters], [0, 0, 0, 0, 1, 0, 1]);
  strictEqual(model.warnings.length, 1);
  match(model.warnings[0], /"g" is "10", and alike in 1 other: Found 1 /);
  ok(model.primalDual.steps > 0);
  const named = await fit(rows, {
    ...QUIET,
    k: 2,
    by: "g",
    columns: ["g", "x"],
    categorical: ["g"],
  });
  deepStrictEqual(result(named), result(model));
});

const GAPPY = ROWS.map((row, i) => i % 11 === 0 ? { ...row, x0: null } : row);
const PAIRS = {
  weights: [ROWS, { weight: "w" }],
  standardize: [ROWS, { standardize: true }],
  cosine: [ROWS, { metric: "cosine" }],
  geo: [ROWS, { metric: "geo" }],
  "missing skip": [GAPPY, { missing: "skip" }],
  "missing mean": [GAPPY, {
    missing: "mean",
    k: 6,
    weight: "w",
    standardize: true,
  }],
  categorical: [ROWS, { categorical: ["kind"], standardize: true }],
  "a range of k": [ROWS, { k: [2, 3, 4, 5] }],
  penalty: [ROWS, { penalty: 5, k: 10 }],
};

for (const [name, [rows, options]] of Object.entries(PAIRS)) {
  Deno.test(`by with ${name} is a fit of each group alone, also once saved`, async () => {
    const model = await readModel(
      JSON.stringify(await fit(rows, { ...BY, ...options })),
    );
    const labels = await label(rows, { ...QUIET, model });
    const alone = [];
    for (const shop of ["a", "b", "c"]) {
      const isOwn = (_, i) => rows[i].shop === shop;
      const own = await label(rows.filter(isOwn), { ...XY, ...options });
      deepStrictEqual(part(model, shop, "counts"), own.model.counts);
      near(sum(part(model, shop, "costs")), own.model.cost, 1e-6);
      deepStrictEqual(labels.clusters.filter(isOwn), own.clusters);
      labels.distances.filter(isOwn).forEach((distance, i) =>
        ok(!(Math.abs(distance - own.distances[i]) > 1e-6))
      );
      alone.push(own.model);
    }
    for (const count of ["rows", "skippedRows", "filledRows"]) {
      strictEqual(model[count] ?? 0, sum(alone.map((it) => it[count] ?? 0)));
    }
  });
}

Deno.test("a group's result owes nothing to workers, batches or other groups", async () => {
  const normal = seededNormal(3);
  const sizes = [
    70_000,
    3_500,
    ...Array.from({ length: 60 }, (_, g) => 1 + 2 * g),
  ];
  const rows = sizes.flatMap((size, g) =>
    Array.from({ length: size }, () => ({ g, x: normal(), y: normal() }))
  );
  const options = { ...QUIET, k: 4, by: "g" };
  const model = await fit(rows, { ...options, workers: 0 });
  using pool = createPool({ workers: 2 });
  const whole = arrow.tableFromJSON(rows);
  const batches = Array.from(
    { length: Math.ceil(rows.length / 999) },
    (_, i) => whole.slice(999 * i, 999 * (i + 1)),
  );
  deepStrictEqual(
    result(await fit(batches, { ...options, pool })),
    result(model),
  );
  const few = await fit(rows.filter(({ g }) => g === 40 || g === 1), options);
  for (const g of [1, 40]) deepStrictEqual(part(few, g), part(model, g));

  const cramped = await fit(rows, { ...options, memory: "3M", pool });
  deepStrictEqual([model.refinedOn, cramped.refinedOn], ["rows", "reread"]);
  near(cramped.cost, model.cost, 0.01);
  await rejects(fit(rows, { ...options, memory: "1M" }), {
    code: "LIMIT_EXCEEDED",
    message: /--by.*--memory/,
  });
  const controller = new AbortController();
  const onProgress = ({ stage }) =>
    stage === "groups" && controller.abort("stop");
  await rejects(
    fit(rows, { ...options, pool, onProgress, signal: controller.signal }),
    (it) => it === "stop",
  );
});

Deno.test("groups that lack rows, values or common categories are no error", async () => {
  const rows = [
    { g: "a", x: 1, y: 2, w: 1 },
    { g: "a", x: 3, y: 4, w: 3 },
    { g: "b", x: 5, y: null, w: 1 },
    { g: "c", x: 7, y: 9, w: 0 },
  ];
  const options = { ...QUIET, k: 1, by: "g", weight: "w" };
  const filled = await fit(rows, { ...options, missing: "mean" });
  deepStrictEqual(filled.centers, [[2.5, 3.5], [5, 3.5]]);
  const skipped = await fit(rows, { ...options, missing: "skip" });
  deepStrictEqual(skipped.by.groups.map(({ key }) => key), ["a"]);
  match(
    skipped.warnings.join("\n"),
    /1 row .* in "y"\nLeft out 2 groups .* is "b"/,
  );
  await rejects(fit(rows, options), {
    code: "MISSING_VALUE",
    message: /row 3 /,
  });

  const panel = Array.from(
    { length: 180 },
    (_, i) => ({ year: i % 3, x: i, state: `s${Math.floor(i / 3)}` }),
  );
  const model = await fit(panel, {
    ...QUIET,
    k: 2,
    by: "year",
    categorical: ["state"],
  });
  strictEqual(model.features[1].width, 60);
});

Deno.test("an unseen group gets no cluster, and a small one a short list", async () => {
  const wide = shops({ a: 400, b: 2 }, 40).map(({ w: _, ...row }) => row);
  // Group a has too many centers for the plain search.
  const model = await fit(wide, { ...QUIET, k: 30, by: "shop" });
  const rows = [...wide, { ...wide[0], shop: "new" }, {
    ...wide[0],
    shop: null,
  }];
  const warnings = [];
  const { clusters, distances, nearest } = await label(rows, {
    model,
    nearest: 3,
    onWarning: (message) => warnings.push(message),
  });
  deepStrictEqual([...clusters.slice(-2), ...distances.slice(-2)], [
    -1,
    -1,
    NaN,
    NaN,
  ]);
  match(warnings.join(), /^Left 2 rows of unseen groups .* "shop" is "new"$/);
  wide.forEach((row, i) => {
    const ranked = part(model, row.shop)
      .map((
        center,
        c,
      ) => [Math.hypot(...center.map((x, d) => x - row[`x${d}`])), c])
      .sort(([a], [b]) => a - b).map(([, c]) => c);
    deepStrictEqual(
      [...nearest.clusters.slice(3 * i, 3 * i + 3)],
      [...ranked, -1].slice(0, 3),
    );
  });
  await rejects(label(wide.map(({ shop: _, ...row }) => row), { model }), {
    code: "UNKNOWN_COLUMN",
  });
});

Deno.test("init gives each group its own start, numbers and k", async () => {
  const fitted = await fit(
    ROWS.filter((it, i) => it.shop === "a" || i < 2),
    BY,
  );
  const init = {
    ...fitted,
    centers: [...part(fitted, "a").reverse(), ...fitted.centers.slice(3)],
  };
  const model = await fit([...ROWS, ...shops({ d: 9 })], { ...QUIET, init });
  deepStrictEqual(part(model, "a"), part(init, "a"));
  deepStrictEqual(model.by.groups.map(({ clusters }) => clusters), [
    3,
    1,
    3,
    3,
  ]);

  const plain = await fit([{ x: 0 }, { x: 9 }], { k: 2 });
  const rows = [{ g: "a", x: 1 }, { g: "a", x: 8 }, { g: "b", x: 2 }, {
    g: "b",
    x: 7,
  }];
  const shared = await fit(rows, {
    by: "g",
    init: { ...plain, centers: [[9], [0]] },
  });
  deepStrictEqual(shared.centers.flat(), [8, 1, 7, 2]);
  throws(() => kmeans({ init, by: "kind" }), /"shop", as in the model of init/);
});

Deno.test("by is refused by name where it cannot work", async () => {
  const refusal = { code: "INVALID_OPTION", message: /--by/ };
  await rejects(fit(ROWS, { ...BY, certify: true }), refusal);
  await rejects(summarize(ROWS, BY), refusal);
  await rejects(fit(await summarize(ROWS, XY), BY), refusal);
  await rejects(fit(ROWS, { ...BY, by: ["shop"] }), { code: "INVALID_OPTION" });
  await rejects(fit(ROWS, { ...BY, by: "store" }), { code: "UNKNOWN_COLUMN" });
  await rejects(fit([{ g: [1], x: 1 }], { k: 1, by: "g" }), {
    code: "UNSUPPORTED_INPUT",
  });
});
