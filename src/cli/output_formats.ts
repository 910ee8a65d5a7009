// The formats that the command line writes, and the names that imply them.

import { refuseUsage } from "./usage.ts";

export const OUTPUT_FORMATS = ["arrow", "csv", "json"] as const;

export type OutputFormat = typeof OUTPUT_FORMATS[number];

/** Names that promise a format which would not be the file's content. */
const UNWRITABLE = /\.(parquet|pq|xlsx?|tsv|gz|zip)$/i;

export function formatOfName(path: string): OutputFormat {
  if (UNWRITABLE.test(path)) {
    refuseUsage(
      `the format that the name ${path} implies cannot be written`,
      "end it in .arrow, .csv or .json, or set --format",
    );
  }
  if (/\.(csv|txt)$/i.test(path)) return "csv";
  return /\.(json|jsonl|ndjson)$/i.test(path) ? "json" : "arrow";
}
