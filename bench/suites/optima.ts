// Costs against the published optima and best-known values.
import { createPool, fit } from "../../mod.ts";
import { loadBestKnown, loadDataset, toTable } from "../data.ts";
import { printHeader, printRow, rounded } from "../report.ts";
import type { Choices } from "../workloads.ts";

/** The optima are published to about six digits. */
const ROUNDING = 1e-5;
const EFFORTS = ["fast", "default", "best"] as const;

const percent = (share: number): string => `${(100 * share).toFixed(3)}%`;

export async function compareOptima(
  { effort: chosen }: Choices,
): Promise<void> {
  const instances = [];
  for (const known of loadBestKnown()) {
    const data = await loadDataset(known.dataset);
    if (data) instances.push({ ...known, table: toTable(data) });
  }
  if (instances.length === 0) return;
  using pool = createPool();
  printHeader(
    "effort",
    "mean excess",
    "worst excess",
    "proven optima found",
    "longest fit, s",
  );
  for (const effort of chosen ? [chosen] : EFFORTS) {
    const results = [];
    for (const { dataset, k, cost, isProven, table } of instances) {
      const model = await fit(table, { k, effort, pool, onWarning() {} });
      const excess = model.cost / cost - 1, seconds = model.seconds.total;
      results.push({ name: `${dataset}, k = ${k}`, excess, isProven, seconds });
    }
    const worst = results.reduce((a, b) => b.excess > a.excess ? b : a);
    const proven = results.filter(({ isProven }) => isProven);
    printRow(
      effort,
      // A cost below a best-known value does not make up for one above.
      percent(
        results.reduce((sum, { excess }) => sum + Math.max(0, excess), 0) /
          results.length,
      ),
      `${percent(worst.excess)} (${worst.name})`,
      `${
        proven.filter(({ excess }) => excess <= ROUNDING).length
      } of ${proven.length}`,
      rounded(Math.max(...results.map(({ seconds }) => seconds))),
    );
  }
}
