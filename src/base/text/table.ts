// Tables for people, cut to the width of their terminal.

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

/** The text on one short line. */
export function shorten(name: string): string {
  const chars = [...printable(name)];
  return chars.length > MAX_NAME_LENGTH
    ? `${chars.slice(0, MAX_NAME_LENGTH - 1).join("")}…`
    : chars.join("");
}

/** Equal decimals throughout, and enough to tell close values apart. */
export function formatNumbers(values: number[]): string[] {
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

export function alignRight(cells: string[]): string[] {
  const widths = cells.map(displayWidth);
  const most = widths.reduce((a, b) => Math.max(a, b));
  return cells.map((cell, i) => " ".repeat(most - widths[i]) + cell);
}

/** The lines that aligned columns make. */
export function joinColumns(columns: readonly string[][]): string[] {
  return columns[0].map((_, i) => columns.map((cells) => cells[i]).join(GAP));
}

/**
 * The first of `count` aligned columns that fit in `width` beside the `fixed`
 * ones; at least one.
 */
export function columnsThatFit(
  count: number,
  column: (i: number) => string[],
  fixed: readonly string[][],
  width: number,
): string[][] {
  const shown = [column(0)];
  while (shown.length < count) {
    const next = column(shown.length);
    const heads = [...fixed, ...shown, next].map(([head]) => head);
    if (displayWidth(heads.join(GAP)) > width) break;
    shown.push(next);
  }
  return shown;
}
