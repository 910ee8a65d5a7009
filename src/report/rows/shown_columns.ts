// Which of a frame's columns may tell a person what a row is, and their text.

import { DualmeansError } from "../../base/errors.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import { cellToText } from "../../formats/frames/cells.ts";

const MOST_UNUSED = 32;
/** More features than this are too many to read beside each row. */
const MOST_FEATURES = 12;
const MOST_CHARACTERS = 120;

/** Names that promise a caption, the likeliest first. */
const CAPTION_NAMES = [
  /(^|[^a-z])(title|headline)$/i,
  /(^|[^a-z])(name|word|token)$/i,
  /(^|[^a-z])(text|sentence|caption|question|description|content|place)$/i,
];

/** From 0 for a title up to `CAPTION_NAMES.length` for any other name. */
export function rankOfName(name: string): number {
  const rank = CAPTION_NAMES.findIndex((pattern) => pattern.test(name));
  return rank < 0 ? CAPTION_NAMES.length : rank;
}

/** Lists and bytes would be slow to decode, and say little in a line. */
function isReadable({ kind, type }: Column): boolean {
  return kind !== "vector" && !(kind === "other" && /binary|list/i.test(type));
}

/** Positions in a frame. Unused columns come captions first, then other text. */
export function shownColumns(
  { columns }: Frame,
  isUnused: (position: number) => boolean,
): { unused: number[]; used: number[] } {
  const rank = (i: number) =>
    2 * rankOfName(columns[i].name) + (columns[i].kind === "text" ? 0 : 1);
  const readable = [...columns.keys()].filter((i) => isReadable(columns[i]));
  const used = readable.filter((i) => !isUnused(i));
  return {
    unused: readable.filter(isUnused).sort((a, b) => rank(a) - rank(b))
      .slice(0, MOST_UNUSED),
    used: used.length > MOST_FEATURES ? [] : used,
  };
}

/** A cell on one short line. A missing value is empty. */
export function briefText(value: unknown): string {
  const text = Number.isNaN(value) ? "" : cellToText(value).trim();
  if (text.length <= MOST_CHARACTERS) return text;
  // Joining makes a copy, where a slice would keep the whole text alive.
  const start = [...text.slice(0, 2 * MOST_CHARACTERS)];
  return start.length > MOST_CHARACTERS
    ? [...start.slice(0, MOST_CHARACTERS - 1), "…"].join("")
    : text;
}

/** A column that the fit did not need may be unreadable, and is then blank. */
export async function briefCells(
  frame: Frame,
  position: number,
): Promise<(row: number) => string> {
  const forgive = (error: unknown) => {
    if (error instanceof DualmeansError) return null;
    throw error;
  };
  let cells = await Promise.try(() => frame.cells(position)).catch(forgive);
  return (row) => {
    try {
      return briefText(cells?.(row));
    } catch (error) {
      cells = forgive(error);
      return "";
    }
  };
}
