// `assign` writing CSV and JSON Lines, against its own Arrow output and the CSV
// writers of pyarrow and Polars. Ours is timed as a whole process. The peers are
// handed labelled rows, and timed without their start-up.
//
//     deno run -A --lock=dev.lock bench/csv_output.ts [--rows N] [--runs N]
//       [--input float64.arrow] [--baseline CHECKOUT]
//
// DUALMEANS_PYTHON must have numpy, pyarrow and polars, as tests/requirements.txt lists.

import { strictEqual } from "node:assert";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { CACHE, inTurns, measure, pathOf, pythonCommand } from "./processes.ts";
import { median } from "./report.ts";

const { values: flags } = parseArgs({
  args: Deno.args,
  options: {
    rows: { type: "string", default: "5000000" },
    runs: { type: "string", default: "3" },
    input: {
      type: "string",
      multiple: true,
      default: ["float64.arrow", "float32.arrow", "float64.parquet"],
    },
    baseline: { type: "string" },
  },
});
const FOLDER = `${CACHE}/csv_output_${flags.rows}`;
const MODEL = `${FOLDER}/model.json`;
const CHECKOUT = pathOf("..");

const dualmeans = (checkout: string, ...args: string[]) =>
  measure([Deno.execPath(), "run", "-A", `${checkout}/cli.ts`, ...args])!;
const python = (...args: string[]) =>
  measure(pythonCommand("csv_output.py", ...args))!;

/** Each one's median seconds. */
function race(runs: Record<string, () => number>): Record<string, number> {
  const medians = inTurns(Number(flags.runs), Object.values(runs))
    .map((seconds) => Number(median(seconds).toFixed(2)));
  return Object.fromEntries(
    Object.keys(runs).map((name, i) => [name, medians[i]]),
  );
}

async function digestOf(path: string): Promise<string> {
  const hash = createHash("sha1");
  for await (const chunk of (await Deno.open(path)).readable) {
    hash.update(chunk);
  }
  return hash.digest("hex");
}

if (!existsSync(MODEL)) {
  mkdirSync(FOLDER, { recursive: true });
  python("generate", FOLDER, flags.rows);
  dualmeans(
    CHECKOUT,
    "fit",
    `${FOLDER}/float32.arrow`,
    "-k",
    "10",
    "--output",
    MODEL,
  );
}

const results: Record<string, Record<string, number>> = {};
for (const input of flags.input) {
  const outputs = Deno.makeTempDirSync({ dir: FOLDER });
  // Otherwise a run would also pay for deleting the last one's file.
  const fresh = (name: string): string => {
    rmSync(`${outputs}/${name}`, { force: true });
    return `${outputs}/${name}`;
  };
  const assign = (checkout: string, name: string) => (): number =>
    dualmeans(
      checkout,
      "assign",
      `${FOLDER}/${input}`,
      "--model",
      MODEL,
      "--output",
      fresh(name),
    ).seconds;
  const convert = (peer: string) => (): number =>
    Number(python(peer, `${outputs}/ours.arrow`, fresh("peer.csv")).output);
  results[input] = race({
    "arrow": assign(CHECKOUT, "ours.arrow"),
    "json": assign(CHECKOUT, "ours.json"),
    "csv": assign(CHECKOUT, "ours.csv"),
    ...flags.baseline &&
      { "csv, baseline": assign(flags.baseline, "baseline.csv") },
    "csv, pyarrow": convert("pyarrow"),
    "csv, polars": convert("polars"),
  });
  if (flags.baseline) {
    strictEqual(
      await digestOf(`${outputs}/ours.csv`),
      await digestOf(`${outputs}/baseline.csv`),
      "the baseline writes other text",
    );
  }
  Deno.removeSync(outputs, { recursive: true });
}
console.log(
  `Seconds for ${flags.rows} rows × 8, the median of ${flags.runs}, ` +
    `on ${navigator.hardwareConcurrency} cores`,
);
console.table(results);
