import { deepStrictEqual } from "node:assert";
import { tableFromArrays } from "npm:apache-arrow@21.2.0";
import { fit, summarize } from "../../mod.ts";
import { digestOf } from "../../src/formats/summary/format.ts";
import { refuses } from "../support/inputs.ts";

const ROWS = [{ x: 1, y: 2, w: 1 }, { x: 5, y: 7, w: 2 }];
const HEADER = "dualmeans.summary";

const made = (options = {}) =>
  summarize(ROWS, { k: 2, columns: ["x", "y"], ...options });
const isRefused = (source, message, options = {}) =>
  refuses(fit(source, { k: 2, ...options }), "INVALID_SUMMARY", message);

/** Gives the summary a new header and the checksum that goes with it. */
async function resealed(summary, changes = {}) {
  const { metadata } = summary.schema;
  const header = { ...JSON.parse(metadata.get(HEADER)), ...changes };
  const columns = summary.data.children.map(({ values }) =>
    Float64Array.from(values.slice(0, summary.numRows), Number)
  );
  const text = JSON.stringify(header);
  metadata.set(HEADER, text);
  metadata.set("dualmeans.checksum", await digestOf(text, columns));
  return summary;
}

Deno.test("summaries that do not match are refused with the reason", async () => {
  const first = await made();
  for (
    const [options, reason] of [
      [{ k: 1 }, /made for k = 1, not 2/],
      [{ seed: 3 }, /seed 3 where 0 is expected/],
      [{ columns: ["x"] }, /features \["x"\] where \["x","y"\]/],
      [{ columns: ["y", "x"] }, /features \["y","x"\] where/],
      [{ metric: "cosine" }, /metric "cosine" where "euclidean"/],
      [{ standardize: true }, /standardize true where false/],
      [{ weight: "w" }, /weight "w" where no weight is expected/],
    ]
  ) {
    const both = [first, await made(options)];
    await isRefused(both, reason);
    await refuses(summarize(both, { k: 2 }), "INVALID_SUMMARY", reason);
  }
});

Deno.test("options that contradict a summary are refused", async () => {
  const summary = await made();
  await isRefused(summary, /made for k = 2, not 3/, { k: 3 });
  await isRefused(summary, /seed 0 where 1/, { seed: 1 });
  await isRefused(summary, /are "x", "y", not "x"/, { columns: ["x"] });
  await isRefused(summary, /no weight where weight "w"/, { weight: "w" });
});

Deno.test("rows and summaries do not mix, in either order", async () => {
  const summary = await made();
  const [rows] = tableFromArrays({ x: [1], y: [2] }).batches;
  await isRefused([summary, rows], /rows and summaries/);
  await isRefused([rows, summary], /rows and summaries/);
});

Deno.test("a summary with lost or added cells is refused", async () => {
  const summary = await made(), half = summary.slice(0, 1);
  await isRefused(half, /1 row where its header says 2/);
  await isRefused([half, await made({ k: 3 })], /1 row where/);
  await isRefused([half, summary], /3 rows where/);
  await isRefused([half, half], /changed since it was written/);
  await isRefused(summary.select(["x", "y", "count"]), /4 is not "weight"/);
});

Deno.test("a changed value or header is refused", async () => {
  const summary = await made();
  summary.data.children[0].values[0] += 1e-9;
  await isRefused(summary, /changed since it was written/);
  const raised = await made(), { metadata } = raised.schema;
  metadata.set(HEADER, metadata.get(HEADER).replace('"k":2', '"k":9'));
  await isRefused(raised, /changed since it was written/);
});

Deno.test("impossible values are refused despite a right checksum", async () => {
  for (const [column, value] of [[0, NaN], [2, 0n], [3, 0], [4, -1]]) {
    const summary = await made();
    summary.data.children[column].values[1] = value;
    await isRefused(await resealed(summary), /impossible value/);
  }
});

Deno.test("a damaged or newer header is refused, and an extended one opens", async () => {
  for (
    const [key, value, reason] of [
      ["dualmeans.version", "3", /version 3.*newer release/],
      ["dualmeans.version", "one", /version is damaged/],
      [HEADER, "{", /not JSON/],
      [HEADER, "null", /no valid "k"/],
    ]
  ) {
    const summary = await made();
    summary.schema.metadata.set(key, value);
    await isRefused(summary, reason);
  }
  for (const features of [[], [null], [{ name: "x", width: 1e9 }]]) {
    await isRefused(await resealed(await made(), { features }), /"features"/);
  }
  const extended = await resealed(await made(), { addedLater: true });
  deepStrictEqual((await fit(extended, { k: 2 })).centers, [[1, 2], [5, 7]]);
});
