// The example page, as a visitor uses it.

import { deepStrictEqual, match, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { pathOf } from "../support/processes.ts";
import { ISOLATION, testInChromium } from "./browser_harness.ts";

/** Drops the file that `make` gives in the page. */
function drop(page, make) {
  return page.evaluate(`(async () => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(await (${make})());
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  })()`);
}

async function statusOf(page, pattern) {
  return await page.getByRole("status").filter({ hasText: pattern })
    .textContent();
}

async function setK(page, k) {
  await page.getByLabel("Clusters").fill(String(k));
  await page.keyboard.press("Enter");
}

async function download(page, name) {
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name }).press("Enter"),
  ]);
  return Deno.readTextFileSync(await saved.path());
}

const textsOf = (page, selector) => page.locator(selector).allTextContents();

testInChromium("the example page", {
  async "clusters a chosen table, and saves its rows and report"(
    { serve, open },
  ) {
    const page = await open(serve(ISOLATION));
    await page.locator("#file").setInputFiles({
      name: "iris.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(Deno.readFileSync(pathOf("fixtures/iris.csv"))),
    });
    await statusOf(page, /150 rows, k = 5/);
    await setK(page, 3);
    await statusOf(page, /k = 3/);
    deepStrictEqual((await textsOf(page, "td:nth-child(2)")).sort(), [
      "38",
      "50",
      "62",
    ]);
    const lines = (await download(page, "labelled rows")).trim().split("\n");
    strictEqual(lines.length, 151);
    match(lines[0], /species,cluster,distance$/);
    match(await download(page, "report"), /<svg/);
    deepStrictEqual(await textsOf(page, "#warnings li"), []);
  },

  async "keeps a dropped file's names as text, and shows what is wrong"(
    { serve, open },
  ) {
    const page = await open(serve({}));
    await setK(page, 2);
    await drop(
      page,
      () => new File(["<b>x</b>,y\n0,0\n2,0\n9,9\n"], "<img src=x>.csv"),
    );
    match(await statusOf(page, /3 rows/), /^<img src=x>.csv.*one thread/);
    deepStrictEqual(await textsOf(page, "thead th"), [
      "Cluster",
      "Rows",
      "<b>x</b>",
      "y",
    ]);
    match(
      (await textsOf(page, "#warnings li")).join(),
      /not cross-origin isolated/,
    );
    await drop(page, () => new File(["a\n<b>\nc\n"], "<b>.csv"));
    await page.getByRole("alert").filter({ hasText: "<b>.csv" }).waitFor();
    strictEqual(await page.locator("b, img, table").count(), 0);
  },

  async "gives a dropped picture's palette, and recolours it"({ serve, open }) {
    const page = await open(serve(ISOLATION));
    await setK(page, 2);
    await drop(page, async () => {
      const canvas = new OffscreenCanvas(40, 10), pen = canvas.getContext("2d");
      ["#f00000", "#e00000", "#d00000", "#0000f0"].forEach((color, i) => {
        pen.fillStyle = color;
        pen.fillRect(10 * i, 0, 10, 10);
      });
      return new File([await canvas.convertToBlob()], "a.png", {
        type: "image/png",
      });
    });
    await statusOf(page, /400 pixels/);
    deepStrictEqual(await textsOf(page, ".palette li"), [
      "#e00000 75%",
      "#0000f0 25%",
    ]);
    const corner = await page.getByRole("img", { name: "Recoloured" })
      .evaluate((
        canvas,
      ) => [...canvas.getContext("2d").getImageData(0, 0, 1, 1).data]);
    deepStrictEqual(corner, [0xe0, 0, 0, 255]);
  },
});
