// The pages as Chromium lays them out. Set DUALMEANS_CHROMIUM if it is not on the PATH.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { pathToFileURL } from "node:url";
import { blobs } from "../support/points.ts";
import { isInstalled, outside, run, testUnless } from "../support/processes.ts";
import { named, report } from "../report/helpers.ts";
import process from "node:process";

const CHROMIUM = Deno.env.get("DUALMEANS_CHROMIUM") ??
  ["chromium", "chromium-browser", "google-chrome"].find(isInstalled);

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium does not start as root with its sandbox.
  ...process.getuid?.() === 0 ? ["--no-sandbox"] : [],
];

const NAMES = [
  "<script>x</script>",
  '"><img src=x>',
  "</text></svg><b>",
  "&lt; ' & 価格",
];

/** Runs in the browser, on the document of one report. */
function inspect(page) {
  const all = (selector) => [...page.querySelectorAll(selector)];
  const isInside = (node) => {
    const box = node.getBoundingClientRect();
    const frame = node.closest("section").getBoundingClientRect();
    return box.width > 0 && box.left >= frame.left &&
      box.right <= frame.right &&
      box.top >= frame.top && box.bottom <= frame.bottom;
  };
  const drawn = (selector) => all(selector).filter(isInside).length;
  return {
    rows: drawn("#map .rows > *"),
    centers: drawn("#map svg:last-of-type .centers > *"),
    bars: drawn("#sizes .bars > *"),
    profiles: all("#profiles tbody tr").length,
    portraits: drawn("#portraits summary"),
    strayTexts: all("svg text").filter((node) => !isInside(node)).map((node) =>
      node.textContent
    ),
    overflow: page.documentElement.scrollWidth -
      page.documentElement.clientWidth,
    active: all("script, img, b, iframe, link, [src], [href]").length,
    heads: all("#profiles .name").map((node) => [node.textContent, node.title]),
    values: all("#categories .name").map((node) => node.title),
    axes: all("#map [aria-label$='axis label'] text").map((node) =>
      node.textContent
    ).join(),
  };
}

/** Opens each page in a frame of each width, all in one start of the browser. */
async function inspectAll(pages, widths) {
  using folder = outside();
  const harness = `
    const found = [];
    for (const html of ${JSON.stringify(pages).replaceAll("<", "\\u003c")}) {
      const frame = document.body.appendChild(document.createElement("iframe"));
      frame.contentDocument.write(html);
      frame.contentDocument.close();
      found.push(${JSON.stringify(widths)}.map((width) => {
        frame.width = width;
        return (${inspect})(frame.contentDocument);
      }));
    }
    document.body.textContent = "found:" + encodeURIComponent(JSON.stringify(found));`;
  const path = folder.path("harness.html");
  Deno.writeTextFileSync(
    path,
    `<!doctype html><meta charset="utf-8"><body><script>${harness}</script>`,
  );
  const { stdout } = await run(CHROMIUM, [
    ...FLAGS,
    `--user-data-dir=${folder.path("profile")}`,
    "--dump-dom",
    pathToFileURL(path).href,
  ]);
  return JSON.parse(decodeURIComponent(/<body>found:([^<]*)/.exec(stdout)[1]));
}

const test = (name, body) => testUnless(!CHROMIUM && "no Chromium", name, body);

test("every mark is drawn inside its section, on a desktop and a phone", async () => {
  const cases = [1, 2, 784].flatMap((dims) =>
    [3, 200].map((k) => ({ dims, k }))
  );
  const pages = [];
  for (const { dims, k } of cases) {
    const rows = blobs({ rows: 600, dims, groups: k }).map((row, i) => ({
      ...Object.fromEntries(row.slice(0, 32).map((x, j) => [`c${j}`, x])),
      ...dims > 32 && { rest: row.slice(32) },
      title: `Row ${i}`,
      kind: `kind ${i % 20}`,
    }));
    pages.push((await report(rows, { k })).html);
  }
  const found = await inspectAll(pages, [1100, 390]);
  cases.forEach(({ dims, k }, i) => {
    for (const { rows, heads, axes: _, values: __, ...rest } of found[i]) {
      deepStrictEqual(
        { dims, ...rest },
        {
          dims,
          centers: k,
          bars: k,
          profiles: k,
          portraits: k,
          strayTexts: [],
          overflow: 0,
          active: 0,
        },
      );
      strictEqual(heads.length, Math.min(dims, 30));
      ok(dims === 1 ? rows > 10 : rows === 600, `${rows} rows`);
    }
  });
});

test("column names and cells stay text wherever they appear", async () => {
  const filler = Array.from({ length: 10 }, (_, i) => `c${i}`);
  const lists = [NAMES.slice(2, 3), NAMES.slice(0, 2), NAMES, [
    ...NAMES,
    ...filler,
  ]];
  const pages = [];
  for (const names of lists) {
    // The first column is wide enough for a warning that names it.
    const rows = blobs({ rows: 30, dims: names.length, groups: 3 }).map((row) =>
      row.with(0, 99 * row[0])
    );
    const extra = (i) => ({
      [`${NAMES[0]}w`]: 1,
      [`${NAMES[1]}t`]: NAMES[i % 4],
      title: NAMES[i % 4] + i,
    });
    const source = named(rows, names).map((row, i) => ({
      ...row,
      ...extra(i),
    }));
    pages.push((await report(source, { k: 3, weight: `${NAMES[0]}w` })).html);
  }
  const found = await inspectAll(pages, [1100]);
  lists.forEach((names, i) => {
    const [{ active, heads, axes, centers, values }] = found[i];
    deepStrictEqual([active, centers], [0, 3]);
    deepStrictEqual(heads, names.map((name) => [name, name]));
    deepStrictEqual(values, NAMES);
    if (names.length <= 2) ok(names.every((name) => axes.includes(name)), axes);
  });
});
