// What the writer and the reader of a summary file agree on.

import type {
  Feature,
  NumberArray,
  SummaryFacts,
} from "../../base/types/chunk.ts";

/** Rises only when an older release would misread the summary. */
export const SUMMARY_VERSION = 1;

/** The key of the schema metadata that holds the `Header`, as JSON. */
export const HEADER_KEY = "dualmeans.summary";

/** The columns after the features. `spread` follows them with `standardize`. */
export const STATISTICS = ["count", "weight", "scatter"] as const;

/** Everything about a summary that is not a column. */
export interface Header extends SummaryFacts {
  /** The rows of the file, which tell where one summary ends. */
  readonly cells: number;
  readonly features: readonly Feature[];
  readonly weightColumn: string | null;
  readonly ignoredColumns: readonly string[];
}

/** The columns of a file with this header, in order, under their wanted names. */
export function columnsOf({ features, standardize }: Header): Feature[] {
  const dims = features.reduce((sum, { width }) => sum + width, 0);
  return [
    ...features,
    ...STATISTICS.map((name) => ({ name, width: 1, isVector: false })),
    ...(standardize ? [{ name: "spread", width: dims, isVector: true }] : []),
  ];
}

/** Copies arrays into one, end to end. */
export function concatenate(
  arrays: readonly NumberArray[],
): Float64Array<ArrayBuffer> {
  const whole = new Float64Array(arrays.reduce((n, it) => n + it.length, 0));
  let at = 0;
  for (const array of arrays) {
    whole.set(array, at);
    at += array.length;
  }
  return whole;
}

/** SHA-256 of the header's text and of each column as float64, in hexadecimal. */
export async function digestOf(
  header: string,
  columns: readonly Float64Array<ArrayBuffer>[],
): Promise<string> {
  const bytes = await new Blob([header, ...columns]).arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (x) => x.toString(16).padStart(2, "0")).join("");
}
