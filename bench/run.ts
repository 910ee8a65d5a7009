// deno task bench [SUITE...] [--only zipcodes,glosses:256] [--seeds 5]
//                 [--allowance 200] [--limit 120]
// vectors:        [--baseline CHECKOUT] [--without faiss,scikit-learn]
// pipe:           [--baseline CHECKOUT] [--rows 2000000] [-k 4096]
//
// `vectors` stands for vectors-memory and vectors-stream. They are meant for
// daily use, and take one seed unless told otherwise.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { CACHE } from "./processes.ts";
import { ablate } from "./suites/ablation.ts";
import { compareRanges } from "./suites/choose_k.ts";
import { compareOptima } from "./suites/optima.ts";
import { comparePeers } from "./suites/peers.ts";
import { measurePipe } from "./suites/pipe.ts";
import { compareStartup } from "./suites/startup.ts";
import { compareStreams } from "./suites/stream.ts";
import { compareVectorsInMemory } from "./suites/vectors_memory.ts";
import { compareVectorStreams } from "./suites/vectors_stream.ts";
import { type Choices, narrow, WORKLOADS } from "./workloads.ts";

const SUITES: Record<string, (choices: Choices) => void | Promise<void>> = {
  "peers": comparePeers,
  "stream": compareStreams,
  "vectors-memory": compareVectorsInMemory,
  "vectors-stream": compareVectorStreams,
  "pipe": measurePipe,
  "optima": compareOptima,
  "ablation": ablate,
  "choose-k": compareRanges,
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
    rows: { type: "string", default: "2000000" },
    k: { type: "string", short: "k", default: "4096" },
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
  pipe: { rows: Number(values.rows), k: Number(values.k) },
  allowance: Number(values.allowance),
  limit: Number(values.limit),
};
const names = positionals.length > 0
  ? positionals.flatMap((name) => name === "vectors" ? VECTORS : name)
  : Object.keys(SUITES);
if (!names.every((name) => name in SUITES)) {
  console.error(
    `Cannot run ${names}: the suites are vectors, ${
      Object.keys(SUITES).join(", ")
    }`,
  );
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
