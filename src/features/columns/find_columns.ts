// Looks columns up by the names that users and models give.

import { DualmeansError } from "../../base/errors.ts";
import { listNames, quote } from "../../base/text/messages.ts";
import type { ReadRequest } from "../../base/types/chunk.ts";
import type { Column } from "../../base/types/frame.ts";

/** The same for names that differ only in case, or in how accents are encoded. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** Looks columns up by name, however their accents are encoded. */
export function columnFinder<T extends Column>(
  columns: readonly T[],
  origin: string,
  code: "UNKNOWN_COLUMN" | "SCHEMA_CHANGED" = "UNKNOWN_COLUMN",
): (name: string) => T {
  const byName = new Map<string, T>();
  for (const column of columns) byName.set(column.name.normalize(), column);
  for (const column of columns) byName.set(column.name, column);
  return (name) => {
    const column = byName.get(name) ?? byName.get(name.normalize());
    if (column) return column;
    if (columns.length === 1 && columns[0].kind === "vector") {
      throw new DualmeansError(
        code,
        `There is no column ${quote(name)} in ${origin}, only the vectors ` +
          `${
            quote(columns[0].name)
          }. Name those, or pass rows whose values have names.`,
      );
    }
    throw new DualmeansError(
      code,
      `There is no column ${quote(name)} in ${origin}. ` +
        (columns.length > 0
          ? `Add it, or choose among ${
            listNames(columns.map((it) => it.name))
          }.`
          : "Pass an input that has columns."),
    );
  };
}

/** The item of each key, or null if several share the key. */
function soleItems<T>(items: readonly T[], keyOf: (item: T) => string) {
  const sole = new Map<string, T | null>();
  for (const item of items) {
    sole.set(keyOf(item), sole.has(keyOf(item)) ? null : item);
  }
  return sole;
}

/**
 * Finds a requested column. Databases change the case of names, so one that
 * differs in nothing else will do, if that leaves no doubt.
 */
export function requestFinder<T extends Column>(
  columns: readonly T[],
  origin: string,
  request: Pick<ReadRequest, "columns" | "warn">,
): (name: string) => T {
  const find = columnFinder(columns, origin);
  const present = soleItems(columns, ({ name }) => foldName(name));
  const wanted = soleItems(request.columns ?? [], foldName);
  let hasWarned = false;
  return (name) => {
    const only = wanted.get(foldName(name)) !== null &&
      present.get(foldName(name));
    if (!only || only.name.normalize() === name.normalize()) return find(name);
    if (!hasWarned) {
      hasWarned = true;
      request.warn(
        `Names in ${origin} are matched whatever their case, such as ` +
          `${quote(only.name)} for ${quote(name)}. Check that these are the ` +
          "columns you mean.",
      );
    }
    return only;
  };
}
