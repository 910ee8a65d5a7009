// The library as a program outside the checkout imports it.

import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import {
  checkIris,
  deno,
  IRIS_ROWS,
  outside,
  pathOf,
  ROOT,
  serveCheckout,
} from "../support/processes.ts";

/** Runs the main job both ways, with only these flags. */
async function runJob(base, flags) {
  using folder = outside();
  Deno.writeTextFileSync(
    folder.path("job.ts"),
    `import { assign, fit, kmeans, readModel, rowsToBatches } from "${base}mod.ts";
    const rows = ${IRIS_ROWS}, options = { k: 3, workers: 2 };
    const batches = () => ReadableStream.from(rows).pipeThrough(rowsToBatches());
    const model = await fit(rows, { ...options, certify: true });
    const centers = await Array.fromAsync(batches().pipeThrough(kmeans(options)));
    const labelled = await Array.fromAsync(batches().pipeThrough(assign(model)));
    const labels = labelled.flatMap((batch) => [...batch.getChild("cluster")]);
    console.log(JSON.stringify({ model, streamed: await readModel(centers), labels }));`,
  );
  const { stdout, stderr } = await deno(["run", "-q", ...flags, "job.ts"], {
    cwd: folder.cwd,
    env: folder.env,
  });
  const { model, streamed, labels } = JSON.parse(stdout);
  deepStrictEqual(streamed.centers, model.centers);
  strictEqual(streamed.workers, model.workers);
  deepStrictEqual(
    model.counts.map((_, c) => labels.filter((x) => x === c).length),
    model.counts,
  );
  ok(model.lowerBound > 0);
  return { model, stderr };
}

Deno.test("an import by URL runs on workers with only --allow-import", async () => {
  await using server = serveCheckout();
  for (const flag of ["--allow-import", `--allow-import=${server.host}`]) {
    const { model, stderr } = await runJob(server.url, [flag]);
    checkIris(model);
    strictEqual(stderr, "");
  }
});

Deno.test("an import from a clone runs on workers if it may read the clone", async () => {
  const { model, stderr } = await runJob(ROOT, [`--allow-read=${pathOf(".")}`]);
  checkIris(model);
  strictEqual(stderr, "");
});

Deno.test("without leave to read, the run stays in-thread and names the flag", async () => {
  const { model, stderr } = await runJob(ROOT, []);
  checkIris(model, 0);
  strictEqual(model.warnings.length, 1);
  match(model.warnings[0], /one thread.*--allow-read/);
  ok(stderr.includes(model.warnings[0]));
});

Deno.test("without leave to import, the run stays in-thread and names the flag", async () => {
  await using server = serveCheckout();
  using folder = outside();
  const script = `import { fit } from "${server.url}mod.ts";
    Deno.permissions.revokeSync({ name: "import" });
    console.log(JSON.stringify(await fit(${IRIS_ROWS}, { k: 3, workers: 2 })));`;
  const { stdout } = await deno(["eval", "-q", script], {
    cwd: folder.cwd,
    env: folder.env,
  });
  const model = JSON.parse(stdout);
  checkIris(model, 0);
  match(model.warnings[0], /one thread.*--allow-import/);
});

Deno.test("mod.ts carries the worker and nothing from JSR, and loads plots on demand", async () => {
  const { stdout } = await deno([
    "info",
    "--json",
    "--no-config",
    pathOf("mod.ts"),
  ]);
  const { roots, modules } = JSON.parse(stdout);
  const specifiers = modules.map(({ specifier }) => specifier);
  ok(specifiers.includes(new URL("workers/worker.ts", ROOT).href));
  deepStrictEqual(specifiers.filter((name) => /^(jsr|https?):/.test(name)), []);
  const atStart = new Set(roots);
  for (const name of atStart) {
    const { dependencies = [] } = modules[specifiers.indexOf(name)] ?? {};
    for (const { code, isDynamic } of dependencies) {
      if (code && !isDynamic) atStart.add(code.specifier);
    }
  }
  ok(atStart.has(new URL("src/api/report.ts", ROOT).href));
  const plotting = /observablehq|linkedom|\/src\/report\//;
  deepStrictEqual([...atStart].filter((name) => plotting.test(name)), []);
});
