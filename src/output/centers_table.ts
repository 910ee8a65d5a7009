// The centers as a table for people, cut to the width of their terminal.

import type { Model } from "../model.ts";
import { centersGrid } from "./centers_grid.ts";
import { printable } from "./safe_text.ts";

const GAP = "  ";
const MAX_NAME_LENGTH = 24;
const SIGNIFICANT_DIGITS = 4;
const MAX_DECIMALS = 7;
const WIDE =
  /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff！-～\p{Emoji_Presentation}]/gu;

/** The terminal cells that the text takes. */
function displayWidth(text: string): number {
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, "").replace(WIDE, "..")].length;
}

function shorten(name: string): string {
  const chars = [...printable(name)];
  return chars.length > MAX_NAME_LENGTH
    ? `${chars.slice(0, MAX_NAME_LENGTH - 1).join("")}…`
    : chars.join("");
}

/** Equal decimals throughout, and enough to tell close values apart. */
function formatNumbers(values: number[]): string[] {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const size = Math.max(-least, most);
  if (size < 1e15 && values.every(Number.isInteger)) return values.map(String);
  if (size >= 1e12 || size < 1e-4) return values.map((x) => x.toExponential(5));
  const scale = Math.min(most - least || size, size);
  const wanted = SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(scale));
  const decimals = Math.max(0, Math.min(MAX_DECIMALS, wanted));
  return values.map((value) => value.toFixed(decimals));
}

function alignRight(cells: string[]): string[] {
  const widths = cells.map(displayWidth);
  const most = widths.reduce((a, b) => Math.max(a, b));
  return cells.map((cell, i) => " ".repeat(most - widths[i]) + cell);
}

/** Lines of at most `width` cells, unless even one feature does not fit. */
export function centersToTable(model: Model, width: number): string {
  const { names, row } = centersGrid(model);
  const rows = model.centers.map((_, cluster) => row(cluster));
  const column = (i: number) =>
    alignRight([shorten(names[i]), ...formatNumbers(rows.map((r) => r[i]))]);
  const widthOf = (columns: string[][]) =>
    displayWidth(columns.map(([head]) => head).join(GAP));

  const dims = model.centers[0].length;
  // Without a weight column, the weights only repeat the counts.
  const totals = (model.weightColumn === null ? [1, 3] : [1, 2, 3])
    .map((i) => column(dims + i));
  const shown = [column(0), column(1)];
  for (let i = 2; i <= dims; i++) {
    const next = column(i);
    if (widthOf([...shown, next, ...totals]) > width) break;
    shown.push(next);
  }
  const hidden = dims + 1 - shown.length;
  const columns = [...shown, ...totals];
  const lines = columns[0].map((_, i) => columns.map((c) => c[i]).join(GAP));
  if (hidden > 0) {
    lines.push(`(${hidden} of ${dims} features do not fit: use --format csv)`);
  }
  return `${lines.join("\n")}\n`;
}
