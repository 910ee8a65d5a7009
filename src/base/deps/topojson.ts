// The package has no types of its own.
import * as topojson from "npm:topojson-client@3.1.0";

export interface Topology {
  readonly objects: Readonly<Record<string, object>>;
}

/** Each polygon is a list of rings of longitudes and latitudes. */
export interface MultiPolygon {
  readonly type: "MultiPolygon";
  readonly coordinates: readonly number[][][][];
}

export const feature: (
  topology: Topology,
  collection: object,
) => { features: { geometry: MultiPolygon }[] } = topojson.feature;

/** The lines between those pairs of shapes that pass the filter. */
export const mesh: (
  topology: Topology,
  collection: object,
  filter: (a: object, b: object) => boolean,
) => object = topojson.mesh;
