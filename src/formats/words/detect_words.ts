// Recognises word vectors: a token and its numbers on each line, between spaces.

import { readNumberText } from "../text/number_text.ts";

export interface WordsLayout {
  /** The numbers on each line. */
  readonly width: number;
  /** The rows that a first line declares, as in word2vec and fastText. */
  readonly count: number | null;
}

const COUNT_LINE = /^(\d{1,15}) (\d{1,7}) *$/;

const isNumeric = (field: string) => readNumberText(field) !== null;

/** Whether the field cannot be part of a table with another delimiter. */
const isValue = (field: string) => !/[,\t]/.test(field) && isNumeric(field);

function fieldsOf(line: string): string[] {
  return line.split(" ").filter((field, i) => field !== "" || i === 0);
}

/** If most tokens are of one of these kinds, the text is an ordinary table. */
const TABLE_SIGNS: ((token: string) => boolean)[] = [
  (token) => /.[ \t,;|]|[ \t,;|].|^$/.test(token),
  (token) => /^".+"$/.test(token),
  isNumeric,
];

/** Judges by the first lines that are not blank. Null for any other text. */
export function detectWords(lines: readonly string[]): WordsLayout | null {
  const declared = COUNT_LINE.exec(lines[0] ?? "");
  const first = fieldsOf(lines[declared ? 1 : 0] ?? "");
  const width = first.length - 1;
  if (width < 2 || !first.slice(1).every(isValue)) return null;
  if (declared) {
    return Number(declared[2]) === width
      ? { width, count: Number(declared[1]) }
      : null;
  }
  const rows = lines.map(fieldsOf);
  const fits = (fields: string[]) =>
    fields.length > width && fields.slice(-width).every(isValue);
  if (!rows.every(fits)) return null;
  const tokens = rows.map((fields) => fields.slice(0, -width).join(" "));
  const isTable = TABLE_SIGNS.some((shows) =>
    tokens.filter(shows).length * 2 >= tokens.length
  );
  return isTable ? null : { width, count: null };
}
