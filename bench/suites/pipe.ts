// Many wide rows through a pipe, at a large k: the time and the peak memory.
import { installPeers, measure, pythonCommand } from "../processes.ts";
import { mebibytes, printHeader, printRow, rounded } from "../report.ts";
import { score } from "../scores.ts";
import { inScratch } from "../wide/contest.ts";
import { checkoutsOf, fitByCommand } from "../wide/contestants.ts";
import { cachedVectors } from "../wide/sets.ts";
import type { Choices } from "../workloads.ts";

const ROWS = 2_000_000;
/** The rows are never stored, so the cost is taken on others of the same kind. */
const FRESH_ROWS = 50_000;

export function measurePipe(choices: Choices): void {
  installPeers();
  const vectors = cachedVectors("bert-tokens")!, { rows = ROWS, k } = choices;
  const generator = (...args: string[]): string[] =>
    pythonCommand("generate_wide.py", vectors, ...args);
  console.log(
    `\n**${rows.toLocaleString("en")} × 768, k = ${k}, --memory 1G**`,
  );
  printHeader("contestant", "fit, s", "peak MiB", "cost per fresh row");
  inScratch((folder) => {
    const input = `${folder}/fresh.arrows`, output = `${folder}/centers.f64`;
    measure(generator(`${FRESH_ROWS}`, "1", input));
    for (const checkout of checkoutsOf(choices)) {
      const { seconds, peakBytes } = fitByCommand(
        checkout,
        ["-", "-k", `${k}`, "--memory", "1G"],
        output,
        generator(`${rows}`, "0"),
      );
      const answers = [{ output }];
      const [{ cost }] = score({ input, metric: "euclidean", answers });
      printRow(
        checkout.name,
        rounded(seconds),
        mebibytes(peakBytes),
        (cost / FRESH_ROWS).toPrecision(5),
      );
    }
  });
}
