// Points on a map, which every format offers under the same two names.

import { DualmeansError } from "../../base/errors.ts";
import { option, quote } from "../../base/text/messages.ts";
import type { Place } from "./vectors.ts";

/** The names of a point's first and second coordinate. */
export const AXES = ["longitude", "latitude"] as const;

const WKT_POINT = /^(?:SRID=\d+;)?POINT ?Z?M? ?(?:\(([^()]+)\)|EMPTY)$/i;

/** The coordinates in `POINT (1 2)`, or null for other text. */
export function wktPoint(text: string): number[] | null {
  const match = WKT_POINT.exec(text);
  if (!match) return null;
  const point = match[1]?.trim().split(/\s+/).map(Number) ?? [NaN, NaN];
  return point.length >= 2 ? point : null;
}

/** The coordinates of a point in ISO or PostGIS WKB, or null for other bytes. */
export function wkbPoint(bytes: Uint8Array): number[] | null {
  if (bytes.length < 21 || bytes[0] > 1) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = bytes[0] === 1, type = view.getUint32(1, isLittle);
  // ISO adds thousands for Z and M, and PostGIS sets high bits for them and an SRID.
  const at = type & 0x20000000 ? 9 : 5;
  if ((type & 0x0fffffff) % 1000 !== 1 || bytes.length < at + 16) return null;
  return [view.getFloat64(at, isLittle), view.getFloat64(at + 8, isLittle)];
}

/** The error for a line, a polygon or a damaged point. */
export function notAPoint(place: Place, row: number): DualmeansError {
  return new DualmeansError(
    "INVALID_VALUE",
    `The geometry at ${place.locate(row)} is not a point, so it has no ` +
      `${quote(place.name)}. Replace it by its centroid, or choose other ` +
      `columns with ${option("columns")}.`,
  );
}
