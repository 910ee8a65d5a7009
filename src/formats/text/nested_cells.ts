// Looks into cells that are objects, or the JSON text of objects.

import { wktPoint } from "../frames/points.ts";
import type { Place } from "../frames/vectors.ts";
import { isList, isRecord, readCell, unpackJson } from "./cell_shapes.ts";
import { notANumber, showCell } from "./number_parser.ts";
import { MISSING } from "./number_text.ts";

/** The values that the cells have under each of their first keys. */
export function fieldsIn(
  cells: readonly unknown[],
  mostKeys: number,
): Map<string, unknown[]> {
  const fields = new Map<string, unknown[]>();
  for (const cell of cells.map(unpackJson).filter(isRecord)) {
    for (const [key, value] of Object.entries(cell)) {
      if (!fields.has(key) && fields.size < mostKeys) fields.set(key, []);
      fields.get(key)?.push(value);
    }
  }
  return fields;
}

/** A cell's field, which is missing if the cell is. */
export function fieldOf(
  key: string,
  cell: unknown,
  place: Place,
  row: number,
): unknown {
  const value = unpackJson(cell);
  if (isRecord(value)) return Object.hasOwn(value, key) ? value[key] : null;
  if (value === "{}" || readCell(value) === MISSING) return null;
  throw notANumber(place, row, showCell(cell), "is not an object");
}

/** Whether the cell is a GeoJSON geometry, of any type. */
export function isGeometry(cell: unknown): boolean {
  const value = unpackJson(cell);
  return isRecord(value) && typeof value.type === "string" &&
    isList(value.coordinates);
}

/** The coordinates of a point in GeoJSON or WKT, or null for anything else. */
export function pointOf(cell: unknown): ArrayLike<unknown> | null {
  const value = unpackJson(cell);
  if (typeof value === "string") return wktPoint(value);
  const isPoint = isRecord(value) && value.type === "Point";
  return isPoint && isList(value.coordinates) ? value.coordinates : null;
}
