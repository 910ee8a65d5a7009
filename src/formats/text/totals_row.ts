const TOTALS_LABEL =
  /^((grand|sub) ?)?(totals?|sum(me)?|gesamt|合計|合计|итого):?$/i;

/** Spreadsheets often end in a row of sums, which would become a cluster. */
export function warnOfTotals(
  lastRow: readonly unknown[],
  location: string,
  warn: (message: string) => void,
): void {
  const label = lastRow.find((cell) => cell != null && cell !== "");
  if (typeof label !== "string" || !TOTALS_LABEL.test(label.trim())) return;
  warn(
    `The last row, ${location}, looks like totals but is read as data. ` +
      "Remove it if it holds totals.",
  );
}
