// 100,000 rows of numbers and categories, against one-hot rows in scikit-learn
// and against kmodes' KPrototypes.
//
//     deno run -A --lock=dev.lock bench/categories.ts [--installed]
//
// `--installed` skips the installing of the peers.

import { seededRandom } from "../src/base/random.ts";
import {
  CACHE,
  denoCommand,
  installPeers,
  measure,
  pythonCommand,
} from "./processes.ts";

const ROWS = 100_000;
const K = 10;
/** More than k, so that no clustering is plainly the right one. */
const GROUPS = 25;
const NUMBERS = 6;
const CATEGORIES = [3, 5, 8, 12];
/** How often a row has its group's category rather than any. */
const LOYALTY = 0.7;
const PEER_LIMIT_SECONDS = 100;

function generate(categorical: readonly string[]): string {
  const random = seededRandom(1);
  const below = (count: number): number => Math.floor(random() * count);
  const normal = (): number =>
    Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const groups = Array.from({ length: GROUPS }, () => ({
    means: Array.from({ length: NUMBERS }, normal),
    favourites: CATEGORIES.map(below),
  }));
  const lines = Array.from({ length: ROWS }, () => {
    const { means, favourites } = groups[Math.floor(GROUPS * random() ** 2)];
    return [
      ...means.map((mean) => (mean + 0.6 * normal()).toFixed(4)),
      ...favourites.map((own, i) =>
        `v${random() < LOYALTY ? own : below(CATEGORIES[i])}`
      ),
    ].join();
  });
  const names = [...groups[0].means.map((_, i) => `x${i}`), ...categorical];
  return `${names.join()}\n${lines.join("\n")}\n`;
}

Deno.mkdirSync(CACHE, { recursive: true });
if (!Deno.args.includes("--installed")) installPeers();
const input = `${CACHE}/mixed.csv`, output = `${CACHE}/mixed_model.json`;
const categorical = CATEGORIES.map((_, i) => `c${i}`);
Deno.writeTextFileSync(input, generate(categorical));

const flags = [
  "-k",
  String(K),
  "--categorical",
  categorical.join(),
  "--output",
  output,
];
const [, seconds] = Array.from(
  { length: 3 },
  () => measure(denoCommand("../cli.ts", "fit", input, ...flags))!.seconds,
).sort((a, b) => a - b);

function runPeer(name: string, limit = 0): Record<string, number> | null {
  const command = pythonCommand("mixed.py", name, input, output);
  return JSON.parse(measure(command, limit)?.output ?? "null");
}

const oneHot = runPeer("one-hot")!;
console.log(
  `dualmeans, whole command: ${seconds.toFixed(2)} s, cost ${
    oneHot.ourCost.toFixed(1)
  }`,
);
console.log(
  `one-hot and scikit-learn, best of ten: ${oneHot.seconds.toFixed(2)} s, ` +
    `cost ${oneHot.cost.toFixed(1)}; ours is ${
      (oneHot.ourCost / oneHot.cost).toFixed(5)
    } of that`,
);
const prototypes = runPeer("prototypes", PEER_LIMIT_SECONDS);
// A stopped peer is not charged for starting and reading.
const peerSeconds = prototypes?.seconds ??
  PEER_LIMIT_SECONDS -
    measure(pythonCommand("mixed.py", "read", input, output))!.seconds;
console.log(
  `KPrototypes: ${prototypes ? "" : "stopped after "}${
    peerSeconds.toFixed(1)
  } s, ` +
    `${prototypes ? "" : "at least "}${
      Math.floor(peerSeconds / seconds)
    } times ours`,
);
