import {
  deepStrictEqual,
  doesNotMatch,
  match,
  ok,
  strictEqual,
} from "node:assert";
import { summarizeModel } from "../../src/cli/fit_output.ts";
import { FitRows } from "../../src/cli/fit_rows.ts";
import { inputSource } from "../../src/io/inputs.ts";
import { listInputs } from "../../src/io/list_inputs.ts";
import { portraitLines } from "../../src/report/rows/terminal.ts";
import { fitChunks } from "../../src/run/fit_chunks.ts";
import { output } from "../support/cli.ts";
import { tempFolder } from "../support/inputs.ts";
import { label } from "../support/labelling.ts";
import { blobs } from "../support/points.ts";
import { named, report, select, settingsOf, texts } from "./helpers.ts";

/** The centers are 3 and 102. */
const FILMS = named([
  ["Nought", "calm", 0],
  ["Two", "calm", 2],
  ["Three", "calm", 3],
  ["Seven\x1b[2J", "loud", 7],
  ["Lost", "loud", null],
  ["Big", "loud", 101],
  ["Bigger", "loud", 103],
], ["title", "mood", "x"]);

/** As the command line finds them: by another pass, or from a sample. */
async function portraitsOf(paths, audience, options) {
  const settings = settingsOf(options), status = { progress() {} };
  using rows = new FitRows(
    await listInputs(paths),
    { audience },
    {},
    settings,
    status,
  );
  const model = await fitChunks(
    await inputSource(rows.inputs, {}, rows.tap),
    settings,
  );
  return await rows.portraits(model);
}

Deno.test("the page and the terminal show typical rows, far ones and categories", async () => {
  const { model, portraits, html } = await report(FILMS, {
    k: 2,
    missing: "skip",
  });
  deepStrictEqual(portraitLines(model, portraits, 38), [
    "The clusters, from all 6 rows:",
    "Cluster 0, 4 rows  mood: calm 75%",
    "  typical   Three | Two",
    "  farthest  Seven\\u001b[2J | Nought",
    "Cluster 1, 2 rows  mood: loud 100%",
    "  typical   Big",
    "  farthest  Bigger",
  ]);
  deepStrictEqual(texts(html, ".typical td").slice(0, 5), [
    "0",
    "Three",
    "calm",
    "3",
    "row 3",
  ]);
  deepStrictEqual(texts(html, "#categories tr > *"), [
    "Cluster",
    "calm",
    "loud",
    "0",
    "3",
    "1",
    "1",
    "",
    "2",
  ]);
  // Gini impurity falls from 1/2 to 1/4.
  ok(Math.abs(portraits.divisions[0].strength - 0.5) < 1e-12);
  match(html, /holds some of the input&#39;s rows/);
  doesNotMatch(JSON.stringify(model), /Three|calm/);
});

Deno.test("vectors get rows in place of coordinates", async () => {
  const rows = blobs({ rows: 60, dims: 40, groups: 3 })
    .map((embedding, i) => ({
      key: `https://a/${i}`,
      note: `Note ${i}`,
      embedding,
    }));
  const { html } = await report(rows, { k: 3, metric: "cosine" });
  doesNotMatch(html, /embedding\[/);
  const captions = texts(html, ".typical tr > :nth-child(3)");
  strictEqual(captions.filter((text) => /^Note \d+$/.test(text)).length, 15);
  for (const rings of select(html, "#map .centers")) {
    strictEqual(rings.getAttribute("fill"), "none");
  }
});

Deno.test("a sample that holds every row tells what another pass tells", async () => {
  using folder = tempFolder();
  const lines = blobs({ rows: 90, dims: 3, groups: 3 }).map(([x, y, z], i) =>
    JSON.stringify({
      name: `n${i}`,
      kind: "abc"[i % 3],
      at: { x },
      v: i === 4 ? null : [y, z],
    })
  );
  const json = folder.write("a.jsonl", lines.join("\n"));
  const csv = folder.write("b.csv", "name;x\na;1,5\nb;2,5\nc;9,25\nd;3\n");
  const swapped = folder.write("c.csv", "x,name\n8,e\n1,f\n");
  const parquet = await label([swapped], `${folder.path}/d.parquet`);
  for (
    const [paths, options] of [
      [[json], { columns: ["at.x", "v"], missing: "skip" }],
      [[csv, swapped], { standardize: true }],
      [[parquet], { columns: ["x"] }],
    ]
  ) {
    const whole = await portraitsOf(paths, "report", { k: 2, ...options });
    ok(whole.clusters[0].typical[0].cells.get("name"));
    deepStrictEqual(
      await portraitsOf(paths, "terminal", { k: 2, ...options }),
      whole,
    );
  }
});

Deno.test("a long pipe is sampled from end to end, and the page says so", async () => {
  using folder = tempFolder();
  const lines = Array.from(
    { length: 30_000 },
    (_, i) => `r${i},${i < 15_000 ? "early" : "late"},${i}`,
  );
  const page = `${folder.path}/report.html`;
  await output(
    ["fit", "-", "-k2", "--effort", "fast", "--report", page],
    `title,half,x\n${lines.join("\n")}`,
  );
  const html = Deno.readTextFileSync(page);
  match(texts(html, "#portraits .note")[0], /a sample of 10,000 rows/);
  for (const row of select(html, "#portraits tbody tr")) {
    const [, , title, , x, place] = [...row.children].map((it) =>
      it.textContent
    );
    deepStrictEqual([title, place], [`r${x}`, `line ${Number(x) + 2}`]);
  }
  const counts = texts(html, "#categories td").map((it) =>
    Number(it.replace(",", ""))
  );
  strictEqual(counts.filter((count) => Math.abs(count - 5000) < 300).length, 2);
});

Deno.test("only silhouettes near 0 mean that there is no clear k", async () => {
  for (const [groups, isDoubted] of [[1, true], [3, false]]) {
    const rows = blobs({ rows: 200, dims: 60, groups });
    const { model, html } = await report(rows, { k: [1, 2, 3, 4] });
    for (const text of [html, summarizeModel(model).join()]) {
      strictEqual(text.includes("no clear k"), isDoubted);
    }
  }
});
