// Splits the first lines of a file on trial, to see whether a delimiter suits it.

import { DualmeansError } from "../../base/errors.ts";
import { HEADER_SEARCH_ROWS } from "../text/find_header.ts";
import { CLOSERS } from "../text/vector_text.ts";
import { Records } from "./records.ts";
import { mayHaveLooseQuotes } from "./stray_quotes.ts";

/** The delimiters that also stand between the numbers of a vector. */
const WITHIN_VECTORS = [",", ";", " "].map((char) => char.charCodeAt(0));
const OPENS_VECTOR = /[[({] *[+-]?\.?\d/;

/** How the fields of a file are told apart. */
export interface Dialect {
  readonly delimiter: number;
  /** Whether vectors hold the delimiter without being quoted. */
  readonly keepsBrackets: boolean;
}

/** The first records, up to any that their dialect cannot read. */
export interface Sample extends Records {
  /** Why they end early, if a line has too many fields. */
  excess?: DualmeansError;
}

function scanSample(
  bytes: Uint8Array,
  origin: string,
  { delimiter, keepsBrackets }: Dialect,
  hasLooseQuotes = false,
): Sample {
  const locate = (line: number) => `line ${line} of ${origin}`;
  const records: Sample = new Records(delimiter, locate);
  Object.assign(records, { keepsBrackets, hasLooseQuotes });
  try {
    records.scan(bytes, 1, false, HEADER_SEARCH_ROWS);
  } catch (error) {
    // If the delimiter is right after all, the real scan reports the fault.
    if (!(error instanceof DualmeansError)) throw error;
    if (error.code === "LIMIT_EXCEEDED") records.excess = error;
  }
  const isStuck = records.length < 2 && records.used < bytes.length;
  return isStuck && !hasLooseQuotes && mayHaveLooseQuotes(delimiter)
    ? scanSample(bytes, origin, records, true)
    : records;
}

/** Whether most records have a field that opens a vector and does not close it. */
export function cutsVectors(records: Records): boolean {
  const sampled = records.bytes.subarray(0, records.used);
  if (!Object.keys(CLOSERS).some((byte) => sampled.includes(Number(byte)))) {
    return false;
  }
  const isCut = records.lines.map((_, record) => {
    const texts = records.texts(record);
    const open = texts.findIndex((text) =>
      (OPENS_VECTOR.test(text) || text === "[") && !/[\])}]/.test(text)
    );
    return open >= 0 &&
      texts.slice(open + 1).some((text) => /(^|[\d.]) *[\])}]/.test(text));
  });
  // A header that names every piece shows that they are meant as columns.
  if (!isCut[0] && records.width(0) === records.width(1)) return false;
  return isCut.filter(Boolean).length * 2 >= Math.max(1, records.length);
}

/** The sample under a delimiter, with its vectors whole if that can be done. */
export function sampleWhole(
  bytes: Uint8Array,
  origin: string,
  delimiter: number,
): Sample {
  const plain = scanSample(bytes, origin, { delimiter, keepsBrackets: false });
  return WITHIN_VECTORS.includes(delimiter) && cutsVectors(plain)
    ? scanSample(bytes, origin, { delimiter, keepsBrackets: true })
    : plain;
}
