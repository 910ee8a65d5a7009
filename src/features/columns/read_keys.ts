// Reads the column that tells each row's group. Keys are categories, and where
// formats spell one value differently, they get the same text.

import type { Category, CategoryColumn } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { Located } from "./offered_columns.ts";
import { readCategories } from "./read_categories.ts";

const TIME =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)?(?:Z|\+00(?::?00)?)?$/;
/** Among words these are words: NA is also Namibia. */
const MISSING_AMONG_NUMBERS = /^(|n\/?a|<na>|nan|null|none|\\n)$/i;

function toKey(text: Category, { kind }: Located): Category {
  if (text === null) return null;
  if (kind === "number" || kind === "boolean") {
    return MISSING_AMONG_NUMBERS.test(text.trim()) ? null : text.trim();
  }
  const time = TIME.exec(text);
  if (!time) return text;
  const [, date, clock, fraction = ""] = time;
  const rest = clock + fraction.replace(/\.?0*$/, "");
  return rest === "00:00:00" ? date : `${date}T${rest}`;
}

/** Decodes the keys of a frame that has rows, if it is grouped. */
export async function readKeys(
  frame: Frame,
  column: Located | null,
): Promise<CategoryColumn | undefined> {
  if (!column) return undefined;
  const [{ codes, categories }] = await readCategories(frame, [column]);
  return { codes, categories: categories.map((text) => toKey(text, column)) };
}
