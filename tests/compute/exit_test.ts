import { strictEqual } from "node:assert";
import { deno, ROOT } from "../support/processes.ts";

const PRELUDE = `
import { createPool, fit, kmeans, rowsToBatches } from "${new URL(
  "mod.ts",
  ROOT,
)}";
const rows = [[0], [1], [8], [9]], onProgress = () => {};`;

const SCRIPTS = {
  "a fit":
    `console.log((await fit(rows, { k: 2, workers: 2, onProgress })).workers);`,
  "a forgotten pool": `
    const pool = createPool({ workers: 2 });
    createPool();
    console.log((await fit(rows, { k: 2, pool })).workers);`,
  "a failure on a forgotten pool": `
    const pool = createPool({ workers: 2 });
    await fit([[0], [NaN]], { k: 1, pool, onProgress }).catch(() => console.log(2));`,
  "centers that nobody reads": `
    ReadableStream.from(rows.map(([x]) => ({ x }))).pipeThrough(rowsToBatches())
      .pipeThrough(kmeans({ k: 2, workers: 2 }));
    console.log(2);`,
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  Deno.test(`a script exits by itself after ${name}`, async () => {
    const { stdout, stderr } = await deno([
      "eval",
      "-q",
      "--no-lock",
      PRELUDE + script,
    ]);
    strictEqual(stdout + stderr, "2\n");
  });
}
