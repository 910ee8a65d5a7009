// Keeps users' text from acting as a command wherever it is shown.

/** Control characters, and those that reorder or break the text around them. */
const ACTIVE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Text for a terminal, with active characters as `\u001b` and the like. */
export function printable(text: string): string {
  return text.replace(
    ACTIVE,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** As `printable`, for text whose line ends are meant. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** JSON on one line, with no active character left raw. */
export function jsonText(value: unknown): string {
  return printable(JSON.stringify(value));
}

/** The text in quotes, if any spreadsheet would split it otherwise. */
export function quoteCsv(text: string): string {
  return /[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A CSV field that no spreadsheet runs as a formula or splits in two. */
export function csvText(text: string): string {
  return quoteCsv(FORMULA_START.test(text) ? `'${text}` : text);
}
