// How the schema metadata tells the files that dualmeans stores from rows.

/** Keys of the schema metadata. */
export const METADATA_KEYS = {
  /** `centers`, to tell it from other files that dualmeans writes. */
  kind: "dualmeans.kind",
  version: "dualmeans.version",
  /** JSON: the names that `cluster`, `count`, `weight` and `cost` go by. */
  names: "dualmeans.names",
  /** JSON: every field of the model that is not a column. */
  model: "dualmeans.model",
  checksum: "dualmeans.checksum",
} as const;

/** The file's kind, in the schema metadata. */
export const SUMMARY_KIND = "summary";

export function holdsSummary(
  { metadata }: { readonly metadata?: ReadonlyMap<string, string> },
): boolean {
  return metadata?.get(METADATA_KEYS.kind) === SUMMARY_KIND;
}
