// Which part of the globe a map covers. Places are [longitude, latitude] here.

import {
  geoAzimuthalEqualArea,
  geoDistance,
  geoEqualEarth,
  type Projection,
} from "../base/deps/d3_geo.ts";
import { EARTH_RADIUS_KM } from "../features/encodings/geo.ts";
import { FULL_WIDTH } from "./chart.ts";
import type { Place } from "./view.ts";

export const MAP_HEIGHT = 500;
export const SPHERE = { type: "Sphere" };
const CORNERS: Place[] = [[0, 0], [FULL_WIDTH, MAP_HEIGHT]];
/** Places farther than this from their middle, in radians, get the whole world. */
const MOST_REGIONAL = 1;
/** The radius of a map of one place, in degrees: about 100 m. */
const LEAST_RADIUS = 0.001;

export interface GlobeFrame {
  readonly projection: Projection;
  /** The middle of a region, or null for the whole world. */
  readonly middle: Place | null;
  readonly kmAcross: number;
}

function inset(pixels: number): Place[] {
  return [[pixels, pixels], [FULL_WIDTH - pixels, MAP_HEIGHT - pixels]];
}

/** The meridian opposite the widest gap, so that the map's edge parts no neighbours. */
function middleMeridian(places: readonly Place[]): number {
  const longitudes = Float64Array.from(places, ([x]) => x).sort();
  const gaps = longitudes.map((x, i) =>
    (longitudes[i + 1] ?? longitudes[0] + 360) - x
  );
  const widest = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)));
  return longitudes[widest] + gaps[widest] / 2 - 180;
}

/** A frame for the places, which lie around `middle`. */
export function globeFrameOf(
  places: readonly Place[],
  middle: Place,
): GlobeFrame {
  if (places.some((place) => geoDistance(place, middle) > MOST_REGIONAL)) {
    return {
      projection: geoEqualEarth().rotate([-middleMeridian(places), 0])
        .fitExtent(inset(14), SPHERE),
      middle: null,
      kmAcross: 2 * Math.PI * EARTH_RADIUS_KM,
    };
  }
  const coordinates = [
    ...places,
    ...[-1, 1].map((side) => [middle[0], middle[1] + side * LEAST_RADIUS]),
  ];
  const projection = geoAzimuthalEqualArea().rotate([-middle[0], -middle[1]])
    .fitExtent(inset(36), { type: "MultiPoint", coordinates })
    .clipExtent(CORNERS);
  const [x, y] = projection(middle);
  const perPixel = geoDistance(middle, projection.invert([x + 1, y]));
  const kmAcross = perPixel * FULL_WIDTH * EARTH_RADIUS_KM;
  return { projection, middle, kmAcross };
}

export function isOnMap({ projection }: GlobeFrame, place: Place): boolean {
  const [x, y] = projection(place);
  return x >= 0 && x <= FULL_WIDTH && y >= 0 && y <= MAP_HEIGHT;
}
