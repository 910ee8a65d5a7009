// deno task bench [SUITE...] [--only zipcodes,letter] [--seeds 5]
//                 [--allowance 200] [--limit 120]
import { parseArgs } from "node:util";
import { CACHE } from "./processes.ts";
import { ablate } from "./suites/ablation.ts";
import { compareRanges } from "./suites/choose_k.ts";
import { compareOptima } from "./suites/optima.ts";
import { comparePeers } from "./suites/peers.ts";
import { compareStartup } from "./suites/startup.ts";
import { compareStreams } from "./suites/stream.ts";
import { type Choices, WORKLOADS } from "./workloads.ts";

const SUITES: Record<string, (choices: Choices) => void | Promise<void>> = {
  "peers": comparePeers,
  "stream": compareStreams,
  "optima": compareOptima,
  "ablation": ablate,
  "choose-k": compareRanges,
  "startup": compareStartup,
};

const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    only: { type: "string" },
    seeds: { type: "string", default: "5" },
    allowance: { type: "string", default: "200" },
    limit: { type: "string", default: "120" },
  },
});
const only = values.only?.split(",");
const choices: Choices = {
  workloads: WORKLOADS.filter(({ dataset }) => only?.includes(dataset) ?? true),
  seeds: Array.from({ length: Number(values.seeds) }, (_, seed) => seed),
  allowance: Number(values.allowance),
  limit: Number(values.limit),
};
const names = positionals.length > 0 ? positionals : Object.keys(SUITES);
if (!names.every((name) => name in SUITES)) {
  console.error(
    `Cannot run ${names}: the suites are ${Object.keys(SUITES).join(", ")}`,
  );
  Deno.exit(2);
}
Deno.mkdirSync(CACHE, { recursive: true });
for (const name of names) await SUITES[name](choices);
