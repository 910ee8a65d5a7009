// Recognises libsvm and svmlight: a label, then pairs of an index and a value.

const LABEL = /^[+-]?[\d.][\d.,eE+-]*$/;
const PAIR = /^(qid|0|[1-9]\d*):[^:,;|]+$/;

/** Judges by the first lines that are not blank. */
export function isLibsvm(lines: readonly string[]): boolean {
  const rows = lines.map((line) => line.split("#", 1)[0].trim())
    .filter(Boolean).map((line) => line.split(/[ \t]+/));
  const isRow = ([first, ...rest]: string[]) =>
    (LABEL.test(first) || PAIR.test(first)) &&
    rest.every((field) => PAIR.test(field));
  // A damaged line is better reported as libsvm than as a table.
  return rows.length > 0 && isRow(rows[0]) &&
    rows.filter(isRow).length * 2 > rows.length &&
    rows.some((row) => row.length > 1 && isRow(row));
}
