// Reads the vectors that are not plain lists: text, objects, and sparse ones.

import { DualmeansError } from "../../base/errors.ts";
import { option, quote } from "../../base/text/messages.ts";
import type { Place, SparseVector, Vector } from "../frames/vectors.ts";
import { isList, isRecord, isVector, unpackJson } from "./cell_shapes.ts";
import { ELIDED, parseVectorText } from "./vector_text.ts";

/** Spark's `(4,[0,2],[1.5,3.0])`. */
const SPARK_TEXT = /^\((\d+), ?(\[[^\]]*\]), ?(\[[^\]]*\])\)$/;
/** pgvector's `{1:1.5,3:3}/4`, which counts from 1. */
const SPARSEVEC_TEXT = /^\{([^}]*)\}\/(\d+)$/;
const SPARK_KEYS = ["type", "size", "indices", "values"];

function listIn(text: string): Float64Array | null {
  const parsed = parseVectorText(text);
  return parsed === ELIDED ? null : parsed?.slice() ?? null;
}

function sparseInText(text: string): SparseVector | null {
  const spark = SPARK_TEXT.exec(text);
  if (spark) {
    const [indices, values] = [listIn(spark[2]), listIn(spark[3])];
    return indices && values && { size: Number(spark[1]), indices, values };
  }
  const [, entries, size] = SPARSEVEC_TEXT.exec(text) ?? [];
  if (!size || (entries && !entries.includes(":"))) return null;
  const indices = listIn(`[${entries.replace(/:[^,]*/g, "")}]`);
  const values = listIn(`[${entries.replace(/(^|,)[^,:]*:/g, "$1")}]`);
  if (!indices || !values) return null;
  return { size: Number(size), indices: indices.map((i) => i - 1), values };
}

function numbersIn(list: unknown): number[] | null {
  if (!isList(list) || (list.length > 0 && !isVector(list))) return null;
  return Array.from(list, (value) => Number(value ?? NaN));
}

function sparkVector(cell: Record<string, unknown>): Vector | null {
  if (!Object.keys(cell).every((key) => SPARK_KEYS.includes(key))) return null;
  const { type, size } = cell, values = numbersIn(cell.values);
  if (type === 1) return values;
  const indices = numbersIn(cell.indices);
  const isSparse = (type ?? 0) === 0 && typeof size === "number";
  return isSparse && indices && values ? { size, indices, values } : null;
}

/** `JSON.stringify` writes a typed array as `{"0": 1.5, "1": 3}`. */
function indexedVector(cell: Record<string, unknown>): number[] | null {
  if (!(0 in cell)) return null;
  const values = Object.values(cell);
  return values.every((_, i) => i in cell) ? numbersIn(values) : null;
}

/** The vector that text or an object spells, valid until the next call. */
export function spelledVector(cell: unknown): Vector | typeof ELIDED | null {
  const value = unpackJson(cell);
  if (typeof value === "string") {
    return parseVectorText(value) ?? sparseInText(value.trim());
  }
  if (!isRecord(value)) return null;
  return "values" in value ? sparkVector(value) : indexedVector(value);
}

/** The error for a vector that was saved without its middle. */
export function elidedVector(place: Place, row: number): DualmeansError {
  return new DualmeansError(
    "INVALID_VALUE",
    `The vector in column ${quote(place.name)} at ${place.locate(row)} was ` +
      'printed with "..." in place of most of its values, as numpy does for ' +
      "long arrays. Save the vectors again with tolist() or as Parquet, or " +
      `choose other columns with ${option("columns")}.`,
  );
}
