// Turns the features of GeoJSON (RFC 7946) into flat rows.

import { damaged, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { cellToText } from "../frames/cells.ts";
import { isObject, type JsonObject } from "./parse_json.ts";

const COORDINATES = ["longitude", "latitude"];
/** Keys, and repeats of the coordinates. */
const NO_FEATURES = /^(bbox|id|properties\.(id|bbox|longitude|latitude))$/;

export function isFeature(value: unknown): value is JsonObject {
  return isObject(value) && value.type === "Feature" && "geometry" in value;
}

/** The coordinates are features even where they are all missing. */
export function amendGeoColumn(column: Column): Column {
  const { name, kind } = column;
  if (name === "geometry") return { name, kind: "other", type: "a geometry" };
  if (NO_FEATURES.test(name)) return { ...column, isIndex: true };
  return COORDINATES.includes(name) && kind === "empty"
    ? { name, kind: "number", type: "a number" }
    : column;
}

/** Returns a function that gives the row of each feature of one input. */
export function featureFlattener(
  warn: (message: string) => void,
): (feature: unknown, location: () => string) => JsonObject {
  let hasWarned = false;
  return (feature, location) => {
    if (!isObject(feature) || feature.type !== "Feature") {
      throw damaged(location(), "it is not a GeoJSON feature");
    }
    const { type: _, geometry, properties, ...members } = feature;
    const { type, coordinates } = Object(geometry) as JsonObject;
    if (geometry && type !== "Point" && !hasWarned) {
      hasWarned = true;
      warn(
        `The geometry in ${location()} is a ${quote(cellToText(type))}, ` +
          "and only points have a longitude and latitude. Convert such " +
          "features to points, such as their centroids.",
      );
    }
    const [longitude = null, latitude = null] =
      type === "Point" && Array.isArray(coordinates) ? coordinates : [];
    const own = { longitude, latitude, ...members };
    const named = Object.entries(isObject(properties) ? properties : {})
      .map(([name, value]) => {
        const clashes = name === "geometry" || Object.hasOwn(own, name);
        return [clashes ? `properties.${name}` : name, value];
      });
    return { ...own, ...Object.fromEntries(named), geometry };
  };
}
