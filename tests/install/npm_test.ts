// The tarball, installed by npm and run by the Node on the PATH and by Bun.

import {
  deepStrictEqual,
  doesNotMatch,
  match,
  ok,
  strictEqual,
} from "node:assert";
import {
  checkIris,
  deno,
  FIT_IRIS,
  IRIS_ROWS,
  pathOf,
  run,
  testUnless,
} from "../support/processes.ts";
import { checkCommand } from "./npm_command_checks.ts";
import { checkMainJob, findBun, NO_NPM, project } from "./npm_project.ts";

const TYPED_JOB = `
import { type RecordBatch, tableFromJSON } from "apache-arrow";
import * as dualmeans from "dualmeans";
import { assign, createPool, fit, kmeans, type Model, readModel, summarize } from "dualmeans";

const table = tableFromJSON(${IRIS_ROWS});
async function through(transform: ReturnType<typeof kmeans>): Promise<RecordBatch[]> {
  const source = new ReadableStream<RecordBatch>({
    start(stream) {
      for (const batch of table.batches) stream.enqueue(batch);
      stream.close();
    },
  });
  const batches = [];
  for await (const batch of source.pipeThrough(transform)) batches.push(batch);
  return batches;
}

using pool = createPool({ workers: 2 });
const model: Model = await fit(table, { k: 3, pool, certify: true });
const streamed = await readModel(await through(kmeans({ k: 3, workers: 2 })));
const [labelled] = await through(assign(model, { pool }));
const summarized = await fit(await summarize(table, { k: 3, pool }), { k: 3, pool });
// @ts-expect-error: shows that the declarations are not just any.
const code = await fit(table, { k: "3" }).catch((error) => error.code);
console.log(JSON.stringify({
  model, streamed, summarized, code, labelled: labelled.numRows, names: Object.keys(dualmeans),
}));`;

const PRELUDE = `
import { createPool, fit, readModel } from "dualmeans";
const rows = ${IRIS_ROWS}, print = (value) => console.log(JSON.stringify(value));`;

const OLDER_ARROW_JOB = `
import { tableFromJSON } from "apache-arrow";
${PRELUDE} print(await fit(tableFromJSON(rows), { k: 3, workers: 2 }));`;

testUnless(NO_NPM, "the npm tarball", async (t) => {
  using folder = project();
  using bun = await findBun();
  const { cwd, path, write } = folder;
  const node = async (...args) =>
    JSON.parse((await run("node", args, { cwd })).stdout);
  const script = (code) =>
    node("--input-type=module", "--eval", PRELUDE + code);

  const built = await deno(["task", "-q", "build:npm", cwd], {
    cwd: pathOf("."),
  });
  const tarball = built.stdout.trim();
  const tools = ["typescript@6.0.3", "@types/node@20", "esbuild@0.28.2"];
  const arrow = "apache-arrow@21.2.0";
  await folder.install(["--ignore-scripts", tarball, arrow, ...tools]);

  for (const [name, runtime] of [["Node", "node"], ["Bun", bun.program]]) {
    await t.step(`under ${name}`, async (t) => {
      await t.step("runs the main job", () => checkMainJob(runtime, folder));
      await checkCommand(t, runtime, folder);
    });
  }

  await t.step("emits batches of the user's own apache-arrow", async () => {
    const rows = await script(`
      import { Table } from "apache-arrow";
      import { readBatches } from "dualmeans";
      const batches = [];
      for await (const batch of readBatches("iris.csv")) batches.push(batch);
      print(new Table(batches).numRows);`);
    strictEqual(rows, 150);
  });

  await t.step("installs beside an older apache-arrow", async () => {
    using older = project();
    await older.install([tarball, "apache-arrow@18.1.0"]);
    older.write("job.js", OLDER_ARROW_JOB);
    checkIris(await node(older.path("job.js")));
  });

  await t.step("installs globally, and asks to run no script", async () => {
    const args = ["--global", "--prefix", path("global"), tarball];
    doesNotMatch((await folder.install(args)).stderr, /script|engine/i);
    const command = path("global", "bin", "dualmeans");
    checkIris(JSON.parse((await run(command, FIT_IRIS, { cwd })).stdout));
  });

  await t.step("installs with bun add", async () => {
    using other = project();
    await run(bun.program, ["add", tarball], { cwd: other.cwd });
    await checkMainJob(bun.program, other);
  });

  await t.step("bundles for a browser", async () => {
    write("page.js", 'export { fit, readBatches } from "dualmeans";');
    const flags = "--bundle --platform=browser --format=esm --outdir=site";
    const esbuild = path("node_modules", ".bin", "esbuild");
    await run(esbuild, ["page.js", ...flags.split(" ")], { cwd });
    match(Deno.readTextFileSync(path("site/page.js")), /crossOriginIsolated/);
  });

  await t.step("holds the licences of what it bundles", () => {
    const notices = path("node_modules/dualmeans/dist/npm/NOTICES.txt");
    match(Deno.readTextFileSync(notices), /== comlink [^]*Apache[^]*== fzstd/);
  });

  await t.step("has types, and runs every call on worker threads", async () => {
    Deno.writeTextFileSync(path("job.ts"), TYPED_JOB);
    const flags =
      "--strict --module nodenext --target es2022 --lib es2022 --types node";
    await run("node", [
      "node_modules/typescript/bin/tsc",
      ...flags.split(" "),
      "job.ts",
    ], { cwd });
    const { model, streamed, summarized, code, labelled, names } = await node(
      "job.js",
    );
    for (const each of [model, streamed, summarized]) checkIris(each);
    ok(model.lowerBound > 0 && model.lowerBound <= model.cost);
    deepStrictEqual([code, labelled], ["INVALID_OPTION", 150]);
    deepStrictEqual(names, Object.keys(await import("../../mod.ts")));
  });

  await t.step(
    "opens a model file, and exits despite a forgotten pool",
    async () => {
      const [saved, model] = await script(`
      const { readFileSync } = await import("node:fs");
      const bytes = readFileSync(${
        JSON.stringify(pathOf("fixtures/model_v1.arrow"))
      });
      const pool = createPool({ workers: 2 });
      print([await readModel(bytes), await fit(rows, { k: 3, pool })]);`);
      ok(saved.centers.length > 1);
      checkIris(model);
    },
  );

  await t.step("rejects if a worker thread dies", async () => {
    const code = await script(`
      process.once("worker", (worker) => worker.once("online", () => worker.terminate()));
      async function* stalled() { yield* rows; await new Promise(() => {}); }
      print(await fit(stalled(), { k: 3, workers: 2 }).catch((error) => error.code));`);
    strictEqual(code, "WORKER_FAILED");
  });

  await t.step(
    "names the flag if Node's permissions leave out workers",
    async () => {
      Deno.writeTextFileSync(
        path("fit.js"),
        `${PRELUDE} print(await fit(rows, { k: 3, workers: 2 }));`,
      );
      const isStable = await node(
        "-p",
        'process.allowedNodeEnvironmentFlags.has("--permission")',
      );
      const flags = [
        isStable ? "--permission" : "--experimental-permission",
        `--allow-fs-read=${cwd}`,
      ];
      checkIris(await node(...flags, "--allow-worker", "fit.js"));
      const model = await node(...flags, "fit.js");
      checkIris(model, 0);
      match(model.warnings[0], /--allow-worker/);
    },
  );
});
