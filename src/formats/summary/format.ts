// What the writer and the reader of a summary file agree on.

import { hexOf } from "../../base/text/bytes_text.ts";
import type {
  Feature,
  NumberArray,
  SummaryFacts,
} from "../../base/types/chunk.ts";
import type { Space } from "../../base/types/space.ts";
import { pointDims, pointFeatures } from "../../features/space.ts";

/** The latest version. A summary is written with the first that can describe it. */
export const SUMMARY_VERSION = 2;

/** The key of the schema metadata that holds the `Header`, as JSON. */
export const HEADER_KEY = "dualmeans.summary";

/** The columns after the features. `spread` and `gaps` may follow them. */
export const STATISTICS = ["count", "weight", "scatter"] as const;

/** Everything about a summary that is not a column. */
export interface Header extends SummaryFacts {
  /** The rows of the file, which tell where one summary ends. */
  readonly cells: number;
  readonly features: readonly Feature[];
  readonly weightColumn: string | null;
  readonly ignoredColumns: readonly string[];
  /** With `missing: "mean"`, what the gaps in the cells were filled with. */
  readonly means?: readonly number[];
}

/** The space of the cells, which are never standardized. */
export function spaceOf(header: Header): Space & Header {
  return { ...header, scales: null };
}

/** The columns of a file with this header, in order, under their wanted names. */
export function columnsOf(header: Header): Feature[] {
  const vector = (name: string, width = 0): Feature[] =>
    width > 0 ? [{ name, width, isVector: true }] : [];
  return [
    ...pointFeatures(header).map((it) =>
      it.categories ? { ...it, isVector: true } : it
    ),
    ...STATISTICS.map((name) => ({ name, width: 1, isVector: false })),
    ...header.standardize ? vector("spread", pointDims(header)) : [],
    ...vector("gaps", header.means?.length),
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
  return hexOf(digest);
}
