// What can be told from the name of a column.

/** Names blank columns `x1`, `x2`… by position, and repeats `a_2`, `a_3`…. */
export function uniqueNames(names: readonly string[]): string[] {
  const written = new Set(names);
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return names.map((name, position) => {
    const stem = name || `x${position + 1}`;
    let unique = stem;
    while (taken.has(unique) || (unique !== name && written.has(unique))) {
      const repeat = (repeats.get(stem) ?? 1) + 1;
      repeats.set(stem, repeat);
      unique = `${stem}_${repeat}`;
    }
    taken.add(unique);
    return unique;
  });
}

/** Whether pandas or R gives this name to the row index it saves. */
export function isRowIndex(name: string, position: number): boolean {
  return /^(__index_level_\d+__|Unnamed: 0(\.\d+)?)$/.test(name) ||
    (position === 0 && /^(|\.\.\.1|row\.?names)$/.test(name));
}

/** The columns that the `pandas` metadata of a file lists as its index. */
export function pandasIndexNames(metadata: string | undefined): unknown[] {
  try {
    const names: unknown = JSON.parse(metadata ?? "{}").index_columns;
    return Array.isArray(names) ? names : [];
  } catch {
    // The metadata is only a hint, and the data is sound without it.
    return [];
  }
}

/** Whether the name is one that people give to keys and codes. */
export function isIdentifierName(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return /(^|[ _.-])(id|key|zip|zipcode|postcode|code|fips|phone)$/
    .test(words) ||
    /^(id[ _.-]|(index|idx|row|rowid|row[ _]?n\w*)$)/.test(words);
}
