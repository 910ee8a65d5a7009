// Observable Plot depends on this package too. It has no types of its own.
import * as d3 from "npm:d3-geo@3.1.1";

type Pair = readonly [number, number];

/** From longitude and latitude to pixels. Each setter gives the projection back. */
export interface Projection {
  (place: Pair): Pair;
  invert(pixels: Pair): Pair;
  rotate(angles: Pair): Projection;
  fitExtent(corners: readonly Pair[], shape: object): Projection;
  clipExtent(corners: readonly Pair[]): Projection;
  stream(sink: unknown): never;
}

export const geoAzimuthalEqualArea: () => Projection = d3.geoAzimuthalEqualArea;
export const geoEqualEarth: () => Projection = d3.geoEqualEarth;
/** In steradians. */
export const geoArea: (shape: object) => number = d3.geoArea;
/** In radians. */
export const geoDistance: (a: Pair, b: Pair) => number = d3.geoDistance;
