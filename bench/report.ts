// Turns measurements into Markdown.

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b), last = sorted.length - 1;
  return (sorted[Math.floor(last / 2)] + sorted[Math.ceil(last / 2)]) / 2;
}

/** Three significant digits, without an exponent. */
export function rounded(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(3);
}

export function mebibytes(bytes: number): string {
  return (bytes / 2 ** 20).toFixed(0);
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeader(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}

/** A quotient, or an empty cell if there is nothing to divide by. */
export function ratio(
  value: number,
  reference: number | undefined,
  decimals: number,
): string {
  return reference === undefined ? "" : (value / reference).toFixed(decimals);
}
