import {
  alignRight,
  columnsThatFit,
  formatNumbers,
  joinColumns,
  shorten,
} from "../../base/text/table.ts";
import type { Model } from "../../base/types/model.ts";
import { centersGrid } from "./centers_grid.ts";

/** Lines of at most `width` cells, unless even one feature does not fit. */
export function centersToTable(model: Model, width: number): string {
  const { names, row } = centersGrid(model);
  const rows = model.centers.map((_, cluster) => row(cluster));
  const column = (i: number) =>
    alignRight([shorten(names[i]), ...formatNumbers(rows.map((r) => r[i]))]);

  const dims = model.centers[0].length;
  // Without a weight column, the weights only repeat the counts.
  const totals = (model.weightColumn === null ? [1, 3] : [1, 2, 3])
    .map((i) => column(dims + i));
  const numbers = column(0);
  const fixed = [numbers, ...totals];
  const shown = columnsThatFit(dims, (i) => column(i + 1), fixed, width);
  const hidden = dims - shown.length;
  const lines = joinColumns([numbers, ...shown, ...totals]);
  if (hidden > 0) {
    lines.push(`(${hidden} of ${dims} features do not fit: use --format csv)`);
  }
  return `${lines.join("\n")}\n`;
}
