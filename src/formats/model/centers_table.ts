import { showCategory } from "../../base/text/center_names.ts";
import {
  alignRight,
  columnsThatFit,
  formatNumbers,
  joinColumns,
  shorten,
} from "../../base/text/table.ts";
import type { Model } from "../../base/types/model.ts";
import { keyText } from "../../features/groups/group_model.ts";
import { centersGrid } from "./centers_grid.ts";

/** `cluster`, `count`, `weight` and `cost`. */
const OTHER_COLUMNS = 4;

/** Lines of at most `width` cells, unless even one feature does not fit. */
export function centersToTable(model: Model, width: number): string {
  const { names, row } = centersGrid(model);
  const rows = model.centers.map((_, cluster) => row(cluster));
  const first = model.by ? 1 : 0;
  const column = (i: number): string[] => {
    const values = rows.map((row) => row[i]);
    // A key is never rounded.
    const cells =
      i >= first && values.every((value) => typeof value === "number")
        ? formatNumbers(values)
        : values.map((value) => shorten(showCategory(keyText(value))));
    return alignRight([shorten(names[i]), ...cells]);
  };

  const dims = names.length - first - OTHER_COLUMNS;
  // Without a weight column, the weights only repeat the counts.
  const totals = (model.weightColumn === null ? [1, 3] : [1, 2, 3])
    .map((i) => column(first + dims + i));
  const leading = model.by ? [column(0), column(1)] : [column(0)];
  const fixed = [...leading, ...totals];
  const shown = columnsThatFit(
    dims,
    (i) => column(first + 1 + i),
    fixed,
    width,
  );
  const hidden = dims - shown.length;
  const lines = joinColumns([...leading, ...shown, ...totals]);
  if (hidden > 0) {
    lines.push(`(${hidden} of ${dims} features do not fit: use --format csv)`);
  }
  return `${lines.join("\n")}\n`;
}
