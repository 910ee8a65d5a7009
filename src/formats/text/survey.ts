// Describes one column of untyped cells from a sample of them.

import { option, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { AXES, notAPoint } from "../frames/points.ts";
import { lengthOf, type Place } from "../frames/vectors.ts";
import { isVector, readBoolean, readCell } from "./cell_shapes.ts";
import { fieldOf, fieldsIn, isGeometry, pointOf } from "./nested_cells.ts";
import { NumberParser } from "./number_parser.ts";
import { type DecimalMark, MISSING, type Reading } from "./number_text.ts";
import { spelledVector } from "./vector_cells.ts";
import { ELIDED } from "./vector_text.ts";

const NUMBER_WITH_UNIT = /^[+-]?\d[\d.,]* ?[\p{L}°][\p{L}\/²³]{0,5}$/u;

/** Fields that lie deeper have no dotted name. */
const MAX_DEPTH = 8;
/** An object with more keys than this is a lookup table, not a set of fields. */
const MAX_FIELDS = 4096;
/** This many cells tell how a column spells its vectors. */
const VECTOR_SAMPLE = 32;

/** A value within the cells of a column. */
export interface CellPart extends Column {
  readonly parts?: never;
  readonly parser: NumberParser;
  pick(cell: unknown, place: Place, row: number): unknown;
}

export interface CellColumn extends Column {
  readonly parts?: readonly CellPart[];
}

export interface Survey {
  readonly column: CellColumn;
  /** The mark of the first cell that only one mark can read. */
  readonly mark: DecimalMark | null;
  readonly unit: string;
}

/** What holds for a column and for the fields within it. */
interface Context {
  readonly decimal?: DecimalMark;
  readonly depth?: number;
  /** Counts down the fields of the whole column, whose objects may form a cycle. */
  readonly room?: { fields: number };
}

/** A rare number among ever different words is a name too, as the title "1776" is. */
function areNames(numbers: number, words: unknown[]): boolean {
  return numbers * 20 < words.length && new Set(words).size * 2 > words.length;
}

function doubtAbout(numbers: number, words: unknown[]): string | undefined {
  const [first] = words;
  const example = typeof first === "object"
    ? "an object"
    : quote(String(first));
  const withUnit = words.filter((word) =>
    typeof word === "string" && NUMBER_WITH_UNIT.test(word.trim())
  );
  if (withUnit.length * 2 > words.length) {
    return `its values, such as ${example}, carry a unit. Remove the unit to ` +
      "use them as numbers";
  }
  if (numbers === 0 || areNames(numbers, words)) return undefined;
  return `it holds some numbers, but mostly text such as ${example}. Name ` +
    `it in ${option("columns")} to find the first such value`;
}

/** Lists of all sorts of lengths, such as tags or tokens, are no embedding. */
function spelledVectors(name: string, words: unknown[]): CellColumn | null {
  const sample = words.slice(0, VECTOR_SAMPLE);
  const lengths = sample.flatMap((word) => {
    const vector = spelledVector(word);
    return !vector ? [] : vector === ELIDED ? Infinity : lengthOf(vector);
  });
  if (lengths.length * 2 <= sample.length) return null;
  const middle = lengths.sort((a, b) => a - b)[lengths.length >> 1];
  const alike = lengths.filter((length) => length === middle).length;
  const isRegular = middle > 0 && alike >= 0.75 * lengths.length;
  const standby = isRegular ? "fallback" : "named";
  return { name, kind: "vector", type: "a list of numbers", standby };
}

function pointParts(depth: number, parent: string): CellPart[] {
  return AXES.map((axis, i) => ({
    name: depth === 0 ? axis : `${parent}.${axis}`,
    kind: "number",
    type: "a coordinate",
    standby: depth === 0 ? "fallback" : "named",
    parser: new NumberParser(".", "", true),
    pick(cell, place, row): unknown {
      if (readCell(cell) === MISSING) return null;
      const point = pointOf(cell);
      if (!point) throw notAPoint(place, row);
      return point[i];
    },
  }));
}

function fieldParts(
  parent: string,
  cells: unknown[],
  { decimal, depth = 0, room = { fields: MAX_FIELDS } }: Context,
): CellPart[] {
  const fields = fieldsIn(cells, room.fields);
  room.fields -= fields.size;
  return [...fields].flatMap(([key, values]) => {
    const inner = { decimal, depth: depth + 1, room };
    const found = survey(`${parent}.${key}`, values, inner);
    const { parts = [], ...column } = found.column;
    const standby = column.kind === "vector"
      ? column.standby ?? "fallback"
      : "named";
    const parser = new NumberParser(decimal ?? found.mark, found.unit, true);
    const pick: CellPart["pick"] = (...at) => fieldOf(key, ...at);
    const deeper = parts.map((part): CellPart => ({
      ...part,
      pick: (cell, ...at) => part.pick(pick(cell, ...at), ...at),
    }));
    return [{ ...column, standby, parser, pick }, ...deeper];
  });
}

/** Describes a column in which most cells are neither numbers nor lists. */
function describeWords(
  name: string,
  words: unknown[],
  numbers: number,
  context: Context,
): CellColumn {
  const vectors = spelledVectors(name, words), { depth = 0 } = context;
  if (vectors) return vectors;
  const doubt = doubtAbout(numbers, words);
  const booleans = words.filter((word) => readBoolean(word) !== null);
  if (booleans.length * 2 > words.length) {
    return { name, kind: "boolean", type: "a boolean", doubt };
  }
  const column = { name, kind: "text", type: "text", doubt } as const;
  const parts = depth < MAX_DEPTH ? fieldParts(name, words, context) : [];
  if (!isGeometry(words[0]) && !words.some(pointOf)) {
    return parts.length > 0 ? { ...column, parts } : column;
  }
  const fields = parts.map((part) => ({ ...part, standby: "named" as const }));
  return { ...column, parts: [...pointParts(depth, name), ...fields] };
}

/** Whether `(1,2)`, which accountants read as −1.2, is among other pairs. */
function arePairs(cells: readonly unknown[]): boolean {
  return cells.every((cell) =>
    readCell(cell) === MISSING ||
    (typeof cell === "string" && /^\s*\(/.test(cell) && spelledVector(cell))
  );
}

/** Whether the first column of a table without names holds its keys. */
function isSerial(name: string, numbers: readonly Reading[]): boolean {
  if (name !== "x1") return false;
  const keys = new Set(numbers.map((reading) => reading["."]));
  return keys.size === numbers.length && [...keys].every(Number.isInteger);
}

/** Gives a column the type that most of its cells have. */
export function survey(
  name: string,
  cells: readonly unknown[],
  context: Context = {},
): Survey {
  const numbers: Reading[] = [];
  const words: unknown[] = [];
  let vectors = 0;
  for (const cell of cells) {
    const reading = readCell(cell);
    if (reading === MISSING) continue;
    if (reading) numbers.push(reading);
    else if (isVector(cell)) vectors++;
    else words.push(cell);
  }
  const holdsNumbers = numbers.length > 0 && numbers.length >= words.length &&
    !(words.length > 0 && arePairs(cells));
  let column: CellColumn;
  if (vectors > 0 && vectors >= numbers.length + words.length) {
    column = { name, kind: "vector", type: "a list of numbers" };
  } else if (holdsNumbers) {
    column = { name, kind: "number", type: "a number" };
    if (isSerial(name, numbers)) column = { ...column, isSerial: true };
  } else if (words.length > 0) {
    column = describeWords(name, words, numbers.length, context);
  } else {
    column = { name, kind: "empty", type: "empty" };
  }
  const telling = numbers.find((n) => n["."] === null || n[","] === null);
  return {
    column,
    mark: telling ? (telling["."] === null ? "," : ".") : null,
    unit: numbers.find((n) => n["."] !== 0)?.unit ?? "",
  };
}
