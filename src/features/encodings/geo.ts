import { normalize } from "../../base/sums.ts";
import type { Encoding } from "./encoding.ts";

/** The Earth's mean radius. */
export const EARTH_RADIUS_KM = 6371.0088;

const RADIANS = Math.PI / 180;

/** Drops the noise of the way to a point and back, which is far below a micrometre. */
function toDegrees(angle: number): number {
  return Math.round(angle / RADIANS * 1e12) / 1e12 + 0;
}

/** Latitude and longitude become a point in space, in km from the Earth's center. */
export const GEO: Encoding = {
  ranges: [{ name: "latitude", limit: 90 }, { name: "longitude", limit: 180 }],
  reshape: {
    dims: 3,
    toPoint(place, start, point, at) {
      const latitude = place[start], longitude = place[start + 1];
      // Each place has one point, though a pole or the date line has many names.
      const ring = Math.abs(latitude) === 90
        ? 0
        : EARTH_RADIUS_KM * Math.cos(latitude * RADIANS);
      const angle = (longitude === -180 ? 180 : longitude) * RADIANS;
      point[at] = ring * Math.cos(angle);
      point[at + 1] = ring * Math.sin(angle);
      point[at + 2] = EARTH_RADIUS_KM * Math.sin(latitude * RADIANS);
    },
    toCenter: ([x, y, z]) => [
      toDegrees(Math.atan2(z, Math.hypot(x, y))),
      x === 0 && y === 0 ? 0 : toDegrees(Math.atan2(y, x)),
    ],
  },
  constrain(values, start, dims) {
    // Where places cancel out, every place is as good as any other.
    if (!normalize(values, start, dims)) values[start] = 1;
    for (let i = start; i < start + dims; i++) values[i] *= EARTH_RADIUS_KM;
  },
  toDistance: (chord) =>
    2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, chord / (2 * EARTH_RADIUS_KM))),
};
