// Hive partitions: columns whose values are the names of folders, as in
// `year=2020/city=New%20York/part-0.parquet`.

import type { Column } from "../../base/types/frame.ts";

/** A column that has one value in all the rows of a file. */
export interface Partition extends Column {
  /** The narrowest that holds the values of all files exactly. */
  readonly type: "Int32" | "Int64" | "Float64" | "Utf8";
  readonly value: number | bigint | string | null;
  /** The value as it is written, without its escapes. */
  readonly text: string;
}

const NULL = "__HIVE_DEFAULT_PARTITION__";
/** What DuckDB has also written for null. Among words, it is one more word. */
const NULL_AMONG_NUMBERS = /^(NULL)?$/;
/** No leading zeros, which a month or a postcode would lose. */
const INTEGER = /^(0|-?[1-9]\d*)$/;

export function isPartition(column: Column): column is Partition {
  return column.value !== undefined;
}

export function isPartitionName(folder: string): boolean {
  return folder.indexOf("=") > 0;
}

/** Escapes that are not UTF-8 stay as they are, as does a lone `%`. */
function unescapeName(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The values by key. Of a repeated key, the innermost counts. */
function readNames(folders: readonly string[]): Map<string, string> {
  return new Map(
    folders.filter(isPartitionName).map((folder) => {
      const at = folder.indexOf("=");
      const [key, text] = [folder.slice(0, at), folder.slice(at + 1)];
      return [unescapeName(key), unescapeName(text)];
    }),
  );
}

function typeOf(texts: readonly string[]): Partition["type"] {
  const given = texts.filter((text) =>
    text !== NULL && !NULL_AMONG_NUMBERS.test(text)
  );
  const fits = (bits: number) => (text: string) =>
    INTEGER.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
  const isFloat = (text: string) =>
    Number.isFinite(Number(text)) &&
    String(Number(text)) === text.replace(/\.0$/, "");
  if (given.length === 0) return "Utf8";
  if (given.every(fits(32))) return "Int32";
  if (given.every(fits(64))) return "Int64";
  return given.every(isFloat) ? "Float64" : "Utf8";
}

function valueOf(text: string, type: Partition["type"]): Partition["value"] {
  if (text === NULL) return null;
  if (type === "Utf8") return text;
  if (NULL_AMONG_NUMBERS.test(text)) return null;
  return type === "Int64" ? BigInt(text) : Number(text);
}

/**
 * The partitions of each file, from the names of the folders around it. All
 * files get the same columns, with null for a key that a path lacks.
 */
export function findPartitions(
  files: readonly (readonly string[])[],
): Partition[][] {
  const written = files.map(readNames);
  const keys = new Set(written.flatMap((texts) => [...texts.keys()]));
  const types = [...keys].map((name) => ({
    name,
    type: typeOf(written.map((texts) => texts.get(name) ?? NULL)),
  }));
  return written.map((texts) =>
    types.map(({ name, type }) => {
      const given = texts.get(name) ?? NULL, value = valueOf(given, type);
      const kind = type === "Utf8" ? "text" : "number";
      const text = value === null ? "" : given;
      return { name, kind, type, standby: "named", value, text };
    })
  );
}
