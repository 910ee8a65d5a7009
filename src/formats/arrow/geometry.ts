// Offers the coordinates of GeoParquet and GeoArrow points as parts.

import { AXES, notAPoint, wkbPoint } from "../frames/points.ts";
import { isRecord, unpackJson } from "../text/cell_shapes.ts";
import type { ArrowColumn, Read } from "./arrow_column.ts";
import { byteValues } from "./byte_views.ts";
import { arrowNumbers } from "./numbers.ts";
import {
  extensionOf,
  type FieldShape,
  isBinaryType,
  isListType,
  type SchemaShape,
  TYPE,
  type TypeShape,
} from "./shapes.ts";
import { fieldData } from "./structs.ts";

/** Tools that drop the metadata leave WKB under such names. */
const GEOMETRY_NAME = /^(wkb_|the_)?geom(etry)?$/i;
const POINT_EXTENSIONS = ["geoarrow.point", "geoarrow.wkb", "ogc.wkb"];
const PROJECTED = /ProjectedCRS|PROJCR?S\[/;

function recordIn(value: unknown): Record<string, unknown> {
  const unpacked = unpackJson(value);
  return isRecord(unpacked) ? unpacked : {};
}

function wkbReader(axis: number): Read {
  return (data, rows, _, place) => {
    const bytesAt = byteValues(data, place), values = new Float64Array(rows);
    for (let row = 0; row < rows; row++) {
      const bytes = bytesAt(row), point = bytes && wkbPoint(bytes);
      if (bytes && !point) throw notAPoint(place, row);
      values[row] = point ? point[axis] : NaN;
    }
    return values;
  };
}

/** How one coordinate is read, or null if the type cannot hold a point. */
function axisReader(type: TypeShape, axis: number): Read | null {
  if (isBinaryType(type)) return wkbReader(axis);
  const inner = type.children?.[isListType(type) ? 0 : axis]?.type;
  if (inner?.typeId !== TYPE.float) return null;
  if (type.typeId === TYPE.struct) {
    return (data, rows, _, place) =>
      arrowNumbers(fieldData(data, axis, place), rows, 1, place);
  }
  const { listSize: size = 0 } = type;
  if (size < 2) return null;
  return (data, rows, _, place) =>
    arrowNumbers(data, rows, size, place).filter((_, i) => i % size === axis);
}

/** Returns a function that gives the parts of each field that holds points. */
export function pointFinder(
  schema: SchemaShape,
): (field: FieldShape) => ArrowColumn[] {
  const geo = recordIn(schema.metadata?.get("geo"));
  const described = recordIn(geo.columns);
  let primary = geo.primary_column;
  return (field) => {
    const { name, type, metadata } = field;
    const facts = recordIn(described[name]);
    const { encoding, geometry_types: kinds } = facts;
    const mayHoldPoints = typeof encoding === "string"
      ? /^(wkb|point)$/i.test(encoding) &&
        !(Array.isArray(kinds) && kinds.length > 0 &&
          !kinds.some((kind) => /^Point\b/.test(kind)))
      : POINT_EXTENSIONS.includes(extensionOf(field) ?? "") ||
        (isBinaryType(type) && GEOMETRY_NAME.test(name));
    if (!mayHoldPoints) return [];
    const { crs = facts.crs } = recordIn(
      metadata?.get("ARROW:extension:metadata"),
    );
    const isPrimary = name === (primary ??= name);
    // Metres on a projected map must not pass for degrees.
    const isInDegrees = !PROJECTED.test(JSON.stringify(crs ?? null));
    const plain = [`${name}.x`, `${name}.y`];
    const names = isPrimary && isInDegrees ? [...AXES, ...plain] : plain;
    // Interleaved coordinates are a vector, and so a feature already.
    const standsBy = isPrimary && !isListType(type);
    return names.flatMap((name, i): ArrowColumn[] => {
      const read = axisReader(type, i % 2);
      const standby = standsBy && i < 2 ? "fallback" : "named";
      if (!read) return [];
      return [{ name, kind: "number", type: "a coordinate", standby, read }];
    });
  };
}
