import { DualmeansError } from "../../base/errors.ts";
import { mostCommon } from "../text/find_header.ts";
import { isNumberText, readNumberText } from "../text/number_text.ts";
import { SPACE } from "./line_spans.ts";
import { NO_DELIMITER, type Records } from "./records.ts";
import { cutsVectors, type Dialect, sampleWhole } from "./sample.ts";

/** The comma loses a tie, since it also occurs within numbers. */
const CANDIDATES = ["\t", ";", "|", ","].map((char) => char.charCodeAt(0));

/** How many of the records are split, into the same number of fields. */
function agreement(records: Records): number {
  const widths = records.lines.map((_, record) => records.width(record));
  const split = widths.filter((width) => width > 1);
  const usual = mostCommon(split);
  return split.filter((width) => width === usual).length;
}

function countNumbers(records: Records): number {
  return records.lines.flatMap((_, record) => records.texts(record))
    .filter(isNumberText).length;
}

/** A name above values such as `1,5` or `1 200` is one column, not two. */
function isOneNamedColumn(lines: Records): boolean {
  const [name, ...values] = lines.lines.map((_, i) => lines.text(i, 0));
  return values.length > 0 && !isNumberText(name) && !/[\t;|,]/.test(name) &&
    values.every((value) => readNumberText(value));
}

/** Whether most records are numbers, and maybe labels, between spaces. */
function isSpaceSeparated(records: Records): boolean {
  const numeric = records.lines.filter((_, record) => {
    const fields = records.texts(record).filter((text) => text.trim());
    const numbers = fields.filter(isNumberText).length;
    return numbers >= 2 && numbers * 2 > fields.length;
  });
  return numeric.length * 2 >= records.length;
}

/** The delimiter that Excel's `sep=` line declares, if the text starts so. */
export function declaredDelimiter(bytes: Uint8Array): number | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 8));
  return /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1].charCodeAt(0);
}

/** The dialect that splits the first lines most evenly, or that of `given`. */
export function detectDialect(
  bytes: Uint8Array,
  origin: string,
  given?: number,
): Dialect {
  const sample = (delimiter: number) => sampleWhole(bytes, origin, delimiter);
  if (given !== undefined) return sample(given);
  const lines = sample(NO_DELIMITER);
  const isNamedColumn = isOneNamedColumn(lines);
  const samples = (isNamedColumn ? [] : CANDIDATES).map(sample);
  const splitting = samples
    .map((records) => ({ records, score: agreement(records) }))
    .filter(({ records, score }) =>
      score > 0 && (score * 2 >= records.length || records.width(0) > 1)
    )
    .sort((a, b) =>
      b.score - a.score || countNumbers(b.records) - countNumbers(a.records)
    )
    .map(({ records }) => records);
  const best = splitting.find((records) => !cutsVectors(records));
  if (best) return best;
  const spaced = sample(SPACE);
  const excess = [...samples, spaced].find(({ excess }) => excess)?.excess;
  if (excess) throw excess;
  if (spaced.keepsBrackets || splitting.length > 0) {
    const isSplit = agreement(spaced) * 2 >= spaced.length;
    return isSplit && !cutsVectors(spaced) ? spaced : lines;
  }
  if (!isSpaceSeparated(spaced)) return lines;
  if (!isNamedColumn) return spaced;
  if (agreement(spaced) < spaced.length) return lines;
  throw new DualmeansError(
    "AMBIGUOUS_INPUT",
    `The spaces in ${origin} may separate columns or thousands. Add ` +
      "--delimiter space for columns, or --delimiter tab for thousands.",
  );
}
