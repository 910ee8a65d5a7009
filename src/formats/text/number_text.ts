// The ways people spell numbers and missing values.

/** The character between the whole part of a number and its fraction. */
export type DecimalMark = "." | ",";

/** A cell's value under each decimal mark; null where it is not a number. */
export interface Reading extends Readonly<Record<DecimalMark, number | null>> {
  /** A currency or percent sign beside the number. */
  readonly unit: string;
}

/** The reading of every spelling of a missing value. */
export const MISSING: Reading = { ".": NaN, ",": NaN, unit: "" };

const MISSING_TEXT =
  /^(|[+-]?nan|n\.?\/?a\.?|<na>|nat|null|\(null\)|none|nil|missing|undefined|\\n|[-–—]|--|\?|\.\.?|#(n\/?a|div\/0!|value!|num!|ref!|null!|name\?))$/i;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** A shortcut for most cells: three decimals could be thousands instead. */
const USUAL = /^-?\d+(\.(?:\d\d?|\d{4,}))?$/;
const INFINITE = /^(inf|infinity|∞)$/i;
const UNIT = /^(\p{Sc}) ?(.+)$|^(.+?) ?([\p{Sc}%])$/u;

/** No number is this long, and the patterns need not scan whole essays. */
const MAX_NUMBER_LENGTH = 1100;

/** Groups of three, or India's groups of two before a last group of three. */
function groupedPattern(separators: string, mark: string): RegExp {
  return new RegExp(
    `^[1-9](?:\\d{0,2}([${separators}])\\d{3}(?:\\1\\d{3})*` +
      `|\\d?(?:,\\d\\d)+,\\d{3}(?!,))(?:[${mark}]\\d*)?$`,
  );
}

const GROUPED = {
  ".": groupedPattern(", '’", "."),
  ",": groupedPattern(". '’", ","),
};

function readMagnitude(text: string, mark: DecimalMark): number | null {
  if (INFINITE.test(text)) return Infinity;
  const other = mark === "." ? "," : ".";
  const bare = GROUPED[mark].test(text)
    ? text.replace(/[ '’]/g, "").replaceAll(other, "")
    : text;
  if (bare.includes(other) || /^[+-]/.test(bare)) return null;
  const plain = bare.replace(mark, ".");
  return PLAIN.test(plain) ? Number(plain) : null;
}

/** Splits off a sign, also as accountants write it: `(5)` or `5-`. */
function splitSign(text: string): [sign: number, rest: string] {
  const match = /^[-−](.+)$|^\((.+)\)$|^(.+)-$/.exec(text);
  if (match) return [-1, match[1] ?? match[2] ?? match[3]];
  return [1, text.replace(/^\+/, "")];
}

/** Reads a cell under both decimal marks, or gives null for a word. */
export function readNumberText(cell: string): Reading | null {
  const trimmed = cell.trim();
  const usual = USUAL.exec(trimmed);
  if (usual) {
    const value = Number(trimmed);
    return { ".": value, ",": usual[1] ? null : value, unit: "" };
  }
  if (MISSING_TEXT.test(trimmed)) return MISSING;
  if (trimmed.length > MAX_NUMBER_LENGTH) return null;
  // Only full-width forms and spaces: NFKC throughout would turn 10² into 102.
  const text = trimmed.replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s/g, " ");
  let [sign, rest] = splitSign(text);
  const match = UNIT.exec(rest);
  if (match) {
    rest = match[2] ?? match[3];
    if (sign > 0) [sign, rest] = splitSign(rest);
  }
  const point = readMagnitude(rest, ".");
  const comma = readMagnitude(rest, ",");
  if (point === null && comma === null) return null;
  return {
    ".": point === null ? null : sign * point,
    ",": comma === null ? null : sign * comma,
    unit: match?.[1] ?? match?.[4] ?? "",
  };
}

/** Whether the cell is a number, and not a word or a missing value. */
export function isNumberText(cell: string): boolean {
  const reading = readNumberText(cell);
  return reading !== null && reading !== MISSING;
}

/** Whether `Number` reads the text as these rules do under a decimal point. */
export function isPlainNumber(text: string): boolean {
  return PLAIN.test(text);
}
