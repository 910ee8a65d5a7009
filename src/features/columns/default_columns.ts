// Picks the features when none are named, and says what that leaves out.

import { DualmeansError } from "../../base/errors.ts";
import {
  capitalize,
  listNames,
  option,
  quote,
  subject,
} from "../../base/text/messages.ts";
import { type Column, holdsPlainNumbers } from "../../base/types/frame.ts";
import type { Located } from "./offered_columns.ts";

const namesOf = (columns: readonly Column[]): string =>
  listNames(columns.map(({ name }) => name));

const isFallback = ({ standby, isIndex }: Column): boolean =>
  standby === "fallback" && !isIndex;

export function isDefaultFeature(column: Column): boolean {
  return holdsPlainNumbers(column) && !column.isIndex;
}

/** Whether it gives numbers to whoever names it. */
export function isUsable({ kind }: Column): boolean {
  return kind === "number" || kind === "vector" || kind === "boolean";
}

/** The numeric columns, or else the vectors and points that stand by. */
export function defaultFeatures(columns: readonly Located[]): Located[] {
  const numeric = columns.filter(isDefaultFeature);
  const fallbacks = columns.filter(isFallback);
  const hasOnlyKeys = numeric.every(({ isSerial }) => isSerial);
  return hasOnlyKeys && fallbacks.length > 0 ? fallbacks : numeric;
}

/** Warns of the unused columns that the user may have expected to count. */
export function warnOfUnused(
  unused: readonly Located[],
  warn: (message: string) => void,
): void {
  const remedy = (it: string) =>
    `To use ${it}, name ${it} in ${option("columns")}.`;
  for (const column of unused) {
    const start = `Column ${quote(column.name)}`;
    if (column.doubt && column.part === undefined) {
      warn(`${start} is left out because ${column.doubt}.`);
    } else if (isDefaultFeature(column)) {
      warn(
        `${start} looks like an identifier and is left out. ${remedy("it")}`,
      );
    } else if (isFallback(column) && column.kind === "vector") {
      warn(`${start} looks like a vector but is left out. ${remedy("it")}`);
    }
  }
  const axes = unused.filter((it) => isFallback(it) && it.kind !== "vector");
  if (axes.length === 0) return;
  warn(`The coordinates ${namesOf(axes)} are left out. ${remedy("them")}`);
}

export function refuseNoFeatures(
  origin: string,
  offered: readonly Located[],
): never {
  const columns = offered.filter(({ part }) => part === undefined);
  const doubted = columns.find(({ doubt }) => doubt);
  const usable = offered.filter((it) => isUsable(it) && !holdsPlainNumbers(it));
  const fault = `${subject(origin)} has no numeric column to cluster among ` +
    `${namesOf(columns)}`;
  const choice = `set ${option("columns")} to use ${namesOf(usable)}`;
  const remedy = usable.length > 0
    ? choice
    : `add one, or name columns of text in ${option("categorical")}`;
  throw new DualmeansError(
    "NO_FEATURES",
    doubted
      ? `${fault}, and ${quote(doubted.name)} is left out because ` +
        `${doubted.doubt}${usable.length > 0 ? `, or ${choice}` : ""}.`
      : `${fault}. ${capitalize(remedy)}.`,
  );
}
