// deno task bench [SUITE...] [--only zipcodes,glosses:256] [--seeds 5]
//                 [--without faiss,scikit-learn] [--allowance 200] [--limit 120]
// vectors:        [--baseline CHECKOUT]
// stream:         [--rows 10000000]
// csv-writing:    [--rows 5000000]
// pipe:           [--baseline CHECKOUT] [--rows 2000000] [-k 4096]
// optima:         [--effort best]
// bounds:         [--effort best] [--verify]
//
// `vectors` stands for vectors-memory and vectors-stream. They are meant for
// daily use, and take one seed unless told otherwise.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Effort } from "../mod.ts";
import { CACHE } from "./processes.ts";
import { ablate } from "./suites/ablation.ts";
import { measureBounds, measureOnePassBounds } from "./suites/bounds.ts";
import { compareCategories } from "./suites/categories.ts";
import { compareRanges } from "./suites/choose_k.ts";
import { compareCsvReaders } from "./suites/csv.ts";
import { compareCsvWriters } from "./suites/csv_writing.ts";
import { compareGroups } from "./suites/groups.ts";
import { compareOneDimension } from "./suites/one_dimension.ts";
import { compareOptima } from "./suites/optima.ts";
import {
  compareParquetReaders,
  measureParquetMemory,
} from "./suites/parquet.ts";
import { comparePeers } from "./suites/peers.ts";
import { measurePipe } from "./suites/pipe.ts";
import { compareSizes, measureLargeSizes } from "./suites/sizes.ts";
import { compareStartup } from "./suites/startup.ts";
import { compareStreams } from "./suites/stream.ts";
import { compareVectorsInMemory } from "./suites/vectors_memory.ts";
import { compareVectorStreams } from "./suites/vectors_stream.ts";
import { type Choices, narrow, WORKLOADS } from "./workloads.ts";

const SUITES: Record<string, (choices: Choices) => void | Promise<void>> = {
  "peers": comparePeers,
  "vectors-memory": compareVectorsInMemory,
  "vectors-stream": compareVectorStreams,
  "stream": compareStreams,
  "pipe": measurePipe,
  "optima": compareOptima,
  "bounds": measureBounds,
  "bounds-one-pass": measureOnePassBounds,
  "categories": compareCategories,
  "groups": compareGroups,
  "sizes": compareSizes,
  "sizes-large": measureLargeSizes,
  "one-dimension": compareOneDimension,
  "choose-k": compareRanges,
  "csv": compareCsvReaders,
  "csv-writing": compareCsvWriters,
  "parquet": compareParquetReaders,
  "parquet-memory": measureParquetMemory,
  "ablation": ablate,
  "startup": compareStartup,
};
const VECTORS = ["vectors-memory", "vectors-stream"];

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    only: { type: "string" },
    without: { type: "string" },
    baseline: { type: "string" },
    rows: { type: "string" },
    k: { type: "string", short: "k", default: "4096" },
    effort: { type: "string" },
    verify: { type: "boolean", default: false },
    seeds: { type: "string" },
    allowance: { type: "string", default: "200" },
    limit: { type: "string", default: "120" },
  },
});
const only = values.only?.split(",");
const choices: Omit<Choices, "seeds"> = {
  workloads: narrow(WORKLOADS, only),
  only,
  without: values.without?.split(",").filter(Boolean) ?? [],
  baseline: values.baseline && resolve(values.baseline),
  rows: values.rows ? Number(values.rows) : undefined,
  k: Number(values.k),
  effort: values.effort as Effort | undefined,
  verifies: values.verify,
  allowance: Number(values.allowance),
  limit: Number(values.limit),
};
const names = positionals.length > 0
  ? positionals.flatMap((name) => name === "vectors" ? VECTORS : name)
  : Object.keys(SUITES);
const unknown = names.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined) {
  const known = Object.keys(SUITES).join(", ");
  console.error(`There is no suite ${unknown}. Choose from vectors, ${known}.`);
  Deno.exit(2);
}
if (choices.baseline && !existsSync(`${choices.baseline}/mod.ts`)) {
  console.error(
    `${choices.baseline} has no mod.ts. Give --baseline a checkout of dualmeans.`,
  );
  Deno.exit(2);
}
Deno.mkdirSync(CACHE, { recursive: true });
for (const name of names) {
  const length = Number(values.seeds ?? (VECTORS.includes(name) ? 1 : 5));
  const seeds = Array.from({ length }, (_, seed) => seed);
  await SUITES[name]({ ...choices, seeds });
}
