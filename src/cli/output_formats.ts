// The formats that the command line writes, and the names that imply them.

import { refuseUsage } from "./usage.ts";

export const OUTPUT_FORMATS = ["arrow", "parquet", "csv", "json"] as const;

export type OutputFormat = typeof OUTPUT_FORMATS[number];

/** Names that promise a format which would not be the file's content. */
const UNWRITABLE = /\.(xlsx?|tsv|gz|zip)$/i;

export function formatOfName(path: string, flag = "--format"): OutputFormat {
  if (UNWRITABLE.test(path)) {
    refuseUsage(
      `the name ${path} asks for a format that cannot be written`,
      `end it in .arrow, .parquet, .csv or .json, or set ${flag}`,
    );
  }
  if (/\.(parquet|parq|pq)$/i.test(path)) return "parquet";
  if (/\.(csv|txt)$/i.test(path)) return "csv";
  return /\.(json|jsonl|ndjson)$/i.test(path) ? "json" : "arrow";
}
