import {
  deepStrictEqual,
  doesNotMatch,
  match,
  ok,
  strictEqual,
} from "node:assert";
import { summarize } from "../../mod.ts";
import { dot } from "../../src/base/sums.ts";
import { describeGap } from "../../src/base/text/gap.ts";
import { principalAxes } from "../../src/report/principal_axes.ts";
import { renderReport } from "../../src/report/report.ts";
import { toScene } from "../../src/report/scene.ts";
import { toView } from "../../src/report/view.ts";
import { blobs, near, nearest } from "../support/points.ts";
import { named, report, select, texts } from "./helpers.ts";

/** Cost 2 around (0, 1), and 8 around (10, 502). */
const SMALL = named([[0, 0], [0, 2], [10, 500], [10, 502], [10, 504]], [
  "x",
  "y",
]);

Deno.test("the page shows a case that can be done on paper", async () => {
  const { html } = await report(SMALL, { k: 2 });
  deepStrictEqual(texts(html, "h1"), ["5 rows in 2 clusters"]);
  deepStrictEqual(texts(html, "#sizes .bars title").sort(), [
    "Cluster 0: 2 rows, 40.0%",
    "Cluster 1: 3 rows, 60.0%",
  ]);
  deepStrictEqual(
    texts(html, "#profiles tbody tr > *"),
    ["1", "3", "80.0%", "10", "502", "0", "2", "20.0%", "0", "1"],
  );
  match(texts(html, "#warnings li")[0], /"y"/);
  deepStrictEqual(texts(html, "#certificate .verdict"), ["Not certified"]);
  strictEqual(select(html, "#choice").length, 0);
});

Deno.test("a profile is red above the mean and blue below", async () => {
  const { html } = await report(SMALL, { k: 2 });
  const isRed = select(html, "#profiles td[style]").map((cell) => {
    const [red, , blue] = cell.getAttribute("style").match(/\d+/g).map(Number);
    return red > blue;
  });
  deepStrictEqual(isRed, [true, true, false, false]);
});

Deno.test("standardized rows are drawn and listed in input units", async () => {
  const { model, sample, html } = await report(SMALL, {
    k: 2,
    standardize: true,
  });
  const view = toView(toScene(model, sample));
  const order = view.x.label === "x" ? [0, 1] : [1, 0];
  view.centers.forEach((place, c) =>
    order.forEach((i, at) => near(place[at], model.centers[c][i]))
  );
  near(view.rows[4][order[1]], 504);
  deepStrictEqual(texts(html, "#profiles td[style]").map(Number), [
    10,
    502,
    0,
    1,
  ]);
  match(html, /in standardized units/);
});

Deno.test("rows take the color of the center nearest in all dimensions", async () => {
  const rows = blobs({ rows: 300, dims: 20, groups: 6, spread: 8 });
  const { model, html } = await report(rows, { k: 6 });
  const swatches = new Map(
    select(html, "#portraits summary strong").map((cell) => [
      Number(cell.textContent.replace("Cluster", "")),
      cell.querySelector("i").getAttribute("style").replace("background:", ""),
    ]),
  );
  strictEqual(new Set(swatches.values()).size, 6);
  deepStrictEqual(
    select(html, "#map .rows circle").map((row) => row.getAttribute("fill")),
    nearest(rows, model.centers).map(({ label }) => swatches.get(label)),
  );
});

Deno.test("principal axes are those the rows were made from", () => {
  const [u, v, w] = [[2, 2, 1], [-2, 1, 2], [1, -2, 2]]
    .map((axis) => Float64Array.from(axis, (x) => x / 3));
  for (const scale of [1e-90, 1, 1e90]) {
    const along = (axis, lengths) =>
      lengths.map((length) => axis.map((x) => x * length * scale));
    const axes = principalAxes([
      ...along(w, [1, -1]),
      ...along(u, [9, -9]),
      ...along(v, [4, -4]),
    ]);
    near(Math.abs(dot(axes[0], u)), 1);
    near(Math.abs(dot(axes[1], v)), 1);
    const [first, second] = principalAxes(along(u, [3, -3]));
    ok(Math.abs(dot(first, second)) < 1e-6);
  }
});

Deno.test("a range of k gives both curves, and a bound its certificate", async () => {
  const rows = blobs({ rows: 200, dims: 2, groups: 4, spread: 0.3 });
  const { model, html } = await report(rows, {
    k: [2, 3, 4, 5, 6],
    certify: true,
  });
  const points = texts(html, "#choice .scores title").map((text) =>
    text.match(/-?[\d.,]+/g)
  );
  const wanted = ["cost", "silhouette"].flatMap((name) =>
    model.kScores.map((score) => [score.k, score[name]])
  );
  strictEqual(points.length, 10);
  points.forEach(([k, value], i) => {
    strictEqual(Number(k), wanted[i][0]);
    near(Number(value.replaceAll(",", "")), wanted[i][1], 1e-3);
  });
  match(
    texts(html, "#choice .note")[0],
    new RegExp(`k = ${model.centers.length},`),
  );
  strictEqual(texts(html, ".verdict")[0].toLowerCase(), describeGap(model));
  const shown = Number(
    /less than (\S+)/.exec(texts(html, "#certificate")[0])[1],
  );
  ok(shown <= model.lowerBound && shown > 0.999 * model.lowerBound);
});

Deno.test("a few far rows add a close-up, and are not left out", async () => {
  const rows = [...blobs({ rows: 300, dims: 2, groups: 3 }), [5000, 3000]];
  const { html } = await report(rows, { k: 4 });
  const counts = select(html, "#map .rows").map(({ children }) =>
    children.length
  );
  ok(counts[0] > 280 && counts[0] <= 300);
  deepStrictEqual(counts.slice(1), [301]);
});

Deno.test("a page of very many clusters shows the largest, and says so", async () => {
  const { html } = await report(
    named(blobs({ rows: 1200, dims: 3, groups: 600 }), ["a", "b", "c"]),
    {
      k: 600,
    },
  );
  strictEqual(select(html, "#profiles tbody tr").length, 500);
  for (const id of ["map", "sizes", "profiles", "portraits"]) {
    match(texts(html, `#${id} .note`)[0], /500 largest/);
  }
});

Deno.test("a fit on a summary says that its cost is a bound", async () => {
  const summary = await summarize(blobs({ rows: 3000, dims: 2, groups: 3 }), {
    k: 3,
    effort: "fast",
  });
  const { model, sample, html } = await report(summary, { k: 3 });
  match(texts(html, "dd")[1], /^at most /);
  match(html, /whole summary cells/);
  doesNotMatch(html, /holds some of the input's rows/);
  strictEqual(select(html, "#profiles .name").length, 2);
  strictEqual(await renderReport(model, sample), html);
});

const scaled = (dims, change) =>
  blobs({ rows: 40, dims, groups: 2 }).map((row) => row.map(change));

for (const dims of [1, 2, 3]) {
  const cases = {
    "one row": [scaled(dims, (x) => x).slice(0, 1)],
    "all rows zero": [scaled(dims, () => 0)],
    "a constant column": [scaled(dims, (x, i) => i ? x : 7), {
      standardize: true,
    }],
    "rows on a line": [scaled(dims, (_, i, row) => row[0] * (i + 1))],
    "huge values": [scaled(dims, (x) => x * 1e97)],
    "tiny values": [scaled(dims, (x) => x * 1e-97)],
    "values far from zero": [scaled(dims, (x) => x + 1.7e12)],
    "directions": [scaled(dims, (x) => x), { metric: "cosine" }],
    "weights": [
      named(
        scaled(dims + 1, Math.abs),
        ["w", "a", "b", "c"].slice(0, dims + 1),
      ),
      { weight: "w" },
    ],
  };
  Deno.test(`odd rows of ${dims} dimensions give a whole page`, async () => {
    for (const [name, [rows, options]] of Object.entries(cases)) {
      const { model, html } = await report(rows, { k: [1, 2], ...options });
      doesNotMatch(html, /NaN|Infinity|undefined|null|⚠/, name);
      ok(select(html, "#map .rows > *").length > 0, name);
      strictEqual(
        select(html, "#map svg:last-of-type .centers > *").length,
        model.centers.length,
        name,
      );
      const ticks = texts(
        html,
        "#map svg:last-of-type [aria-label='x-axis tick label'] text",
      );
      strictEqual(new Set(ticks).size, ticks.length, `${name}: ${ticks}`);
    }
  });
}
