// 100,000 rows of numbers and categories, against one-hot rows in scikit-learn
// and against kmodes' KPrototypes.
import { seededRandom } from "../../src/base/random.ts";
import {
  CACHE,
  denoCommand,
  installPeers,
  measure,
  pythonCommand,
} from "../processes.ts";
import { median, printHeader, printRow, rounded } from "../report.ts";
import type { Choices } from "../workloads.ts";

const ROWS = 100_000;
const K = 10;
/** More than k, so that no clustering is plainly the right one. */
const GROUPS = 25;
const NUMBERS = 6;
const CATEGORIES = [3, 5, 8, 12];
/** How often a row has its group's category rather than any. */
const LOYALTY = 0.7;
const RUNS = 3;
const INPUT = `${CACHE}/mixed.csv`;
const MODEL = `${CACHE}/mixed_model.json`;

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

function runPeer(name: string, limit = 0): Record<string, number> | null {
  const command = pythonCommand("mixed.py", name, INPUT, MODEL);
  return JSON.parse(measure(command, limit)?.output ?? "null");
}

function timePrototypes(limit: number): string {
  const finished = runPeer("prototypes", limit);
  if (finished) return rounded(finished.seconds);
  // A stopped peer is not charged for starting and reading.
  const reading = measure(pythonCommand("mixed.py", "read", INPUT, MODEL))!;
  return `stopped after ${rounded(limit - reading.seconds)}`;
}

export function compareCategories({ limit }: Choices): void {
  installPeers();
  const categorical = CATEGORIES.map((_, i) => `c${i}`);
  Deno.writeTextFileSync(INPUT, generate(categorical));
  const flags = `-k ${K} --categorical ${categorical}`.split(" ");
  const command = denoCommand(
    "../cli.ts",
    "fit",
    INPUT,
    ...flags,
    "--output",
    MODEL,
  );
  const seconds = Array.from({ length: RUNS }, () => measure(command)!.seconds);
  const oneHot = runPeer("one-hot")!;
  printHeader("contestant", "seconds", "cost");
  printRow(
    "dualmeans, the whole command",
    rounded(median(seconds)),
    oneHot.ourCost.toFixed(2),
  );
  printRow(
    "one-hot rows in scikit-learn ×10",
    rounded(oneHot.seconds),
    oneHot.cost.toFixed(2),
  );
  printRow("KPrototypes", timePrototypes(limit), "");
}
