/** A leading zero, a phone number's plus, or more digits than float64 holds. */
const CODE = /^\s*(0\d+|\+\d{7,}|-?\d{16,})\s*$/;

/** Whether the cell reads as a number, but would lose something as one. */
export function isCode(cell: unknown): boolean {
  if (typeof cell === "bigint") return !Number.isSafeInteger(Number(cell));
  return typeof cell === "string" && CODE.test(cell);
}
