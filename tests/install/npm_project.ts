// A user's project that installs the npm package, and the main job in it.

import { deepStrictEqual, match, strictEqual } from "node:assert";
import {
  checkIris,
  FIT_IRIS,
  isInstalled,
  outside,
  run,
} from "../support/processes.ts";

export const NO_NPM = !isInstalled("npm") && "no npm";

export function project(manifest = {}) {
  const folder = outside(), { cwd, path } = folder;
  const write = (name, text) => Deno.writeTextFileSync(path(name), text);
  write("package.json", JSON.stringify({ type: "module", ...manifest }));
  return {
    ...folder,
    write,
    command: path("node_modules", ".bin", "dualmeans"),
    install: (args, options = {}) =>
      run("npm", ["install", "--prefer-offline", "--no-audit", ...args], {
        cwd,
        ...options,
      }),
  };
}

/** A folder that holds Bun, from npm's package of it unless it is on the PATH. */
export async function findBun() {
  const folder = project({ allowScripts: { bun: true } });
  if (isInstalled("bun")) return { ...folder, program: "bun" };
  await folder.install(["bun@1.5.0"]);
  return { ...folder, program: folder.path("node_modules", ".bin", "bun") };
}

const LIBRARY_JOB = `
import { assign, fit, kmeans, readBatches, readModel, report, writeBatches } from "dualmeans";
const options = { k: 3, workers: 2 }, labels = [];
const model = await fit(readBatches("iris.csv"), options);
const bytes = readBatches("iris.csv").pipeThrough(kmeans(options)).pipeThrough(writeBatches({ format: "arrow" }));
const centers = new Uint8Array(await new Response(bytes).arrayBuffer());
for await (const batch of readBatches("iris.csv").pipeThrough(assign(model))) {
  labels.push(...batch.getChild("cluster"));
}
const page = await report(readBatches("iris.csv"), model);
console.log(JSON.stringify({ model, page, streamed: await readModel(centers), labels }));`;

/** Fits and assigns on workers, with the library and with the command. */
export async function checkMainJob(runtime, { cwd, write, command }) {
  const output = async (...args) => (await run(runtime, args, { cwd })).stdout;
  write("main_job.js", LIBRARY_JOB);
  const { model, page, streamed, labels } = JSON.parse(
    await output("main_job.js"),
  );
  checkIris(model);
  checkIris(streamed);
  match(page, /150 rows in 3 clusters/);
  strictEqual(labels.length, 150);

  const json = await output(command, ...FIT_IRIS);
  checkIris(JSON.parse(json));
  write("model.json", json);
  const assign = "assign iris.csv --model model.json --format json".split(" ");
  const rows = (await output(command, ...assign)).trim().split("\n");
  deepStrictEqual(rows.map((row) => JSON.parse(row).cluster), labels);
}
