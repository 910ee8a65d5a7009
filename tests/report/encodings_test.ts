// The page for places, categories and filled gaps.

import {
  deepStrictEqual,
  doesNotMatch,
  match,
  ok,
  strictEqual,
} from "node:assert";
import { named, report, select, texts } from "./helpers.ts";

async function mapOf(places, k) {
  const { html } = await report(named(places, ["lat", "lon"]), {
    k,
    metric: "geo",
  });
  doesNotMatch(html, /NaN|Infinity|undefined|null|⚠/);
  const svg = select(html, "#map > svg").at(-1);
  const pixels = [...svg.querySelectorAll(".rows circle")]
    .map((dot) => ["cx", "cy"].map((name) => Number(dot.getAttribute(name))));
  strictEqual(pixels.length, places.length);
  strictEqual(svg.querySelectorAll(".centers circle").length, k);
  return {
    html,
    pixels,
    land: svg.querySelector(".land path")?.getAttribute("d"),
  };
}

Deno.test("a region across the date line is drawn whole, with its coasts", async () => {
  // Fiji, from west to east.
  const { html, pixels, land } = await mapOf([[-17.8, 177.4], [-16.8, 179.9], [
    -16.9,
    -179.9,
  ], [-18.2, -178.8]], 2);
  const xs = pixels.map(([x]) => x);
  deepStrictEqual(xs, xs.toSorted((a, b) => a - b));
  ok(xs[3] - xs[0] > 400 && xs[2] - xs[1] < 80, `${xs}`);
  ok(pixels[1][1] < pixels[3][1], "north is up");
  ok(land.split("M").length > 20, "many islands");
  match(texts(html, ".locator")[0], /° S, 179\.\d+° [EW]/);
  match(html, /Distance, km/);
});

Deno.test("the world is cut where no place lies", async () => {
  const { html, pixels } = await mapOf([[0, 179], [0, -179], [35, 60], [
    40,
    -80,
  ], [-30, 120]], 3);
  ok(Math.abs(pixels[0][0] - pixels[1][0]) < 10);
  strictEqual(select(html, ".locator").length, 0);
});

Deno.test("a pole, opposite places and a single one give a map", async () => {
  await mapOf([[90, 0], [70, 0], [70, 120], [70, -120]], 1);
  await mapOf([[0, 0], [0, 180]], 2);
  match((await mapOf([[48.85, 2.35]], 1)).html, /only a rough guide/);
});

Deno.test("a categorical feature shows its commonest value", async () => {
  const rows = named([
    [0, "<b>"],
    [2, "<b>"],
    [1, "<b>"],
    [1, "a"],
    [50, null],
    [null, null],
  ], ["x", "kind"]);
  const { html } = await report(rows, {
    k: 3,
    categorical: ["kind"],
    missing: "mean",
  });
  deepStrictEqual(texts(html, "#profiles .name"), ["kind", "x"]);
  deepStrictEqual(texts(html, "#profiles td:nth-child(4)"), [
    "<b> 75%",
    "(missing) 100%",
    "(missing) 100%",
  ]);
  deepStrictEqual([
    select(html, "b").length,
    texts(html, "#portraits tbody tr").length,
  ], [0, 6]);
});
