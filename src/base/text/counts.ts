/** A whole number in groups of three digits. */
export function showCount(count: number): string {
  // `toLocaleString` would load locale data, which a short run notices.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A count and its noun, such as "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${showCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
