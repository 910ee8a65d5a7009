// Which part of the plane a chart covers, and at what scale.

import { PLOT_WIDTH } from "./chart.ts";
import { extent, type Place } from "./view.ts";

const LEAST_HEIGHT = 240;
const MOST_HEIGHT = 520;
/** Flatter rows would be a line at equal scales, so their height is stretched. */
const LEAST_ASPECT = 0.15;
const PADDING = 1.06;
/** A close-up leaves out this share at each edge, if it then enlarges enough. */
export const TRIMMED_SHARE = 0.01;
export const LEAST_ZOOM = 2;

type Domain = [number, number];

export interface Frame {
  readonly x: Domain;
  readonly y: Domain;
  readonly height: number;
  /** Whether the two axes differ in scale, in the model's space. */
  readonly isStretched: boolean;
}

function spanOf([least, most]: Domain): number {
  return most - least;
}

/** A padded domain of `span` with the same middle. */
export function around(domain: Domain, span = spanOf(domain)): Domain {
  const middle = (domain[0] + domain[1]) / 2;
  const half = PADDING * span / 2 || Math.abs(middle) / 10 || 1;
  return [middle - half, middle + half];
}

/** The smallest frame that holds the places, at equal scales if they allow it. */
export function frameOf(
  places: readonly Place[],
  [unitX, unitY]: Place,
): Frame {
  const [x, y] = [0, 1].map((i) => extent(places.map((place) => place[i])));
  const across = spanOf(x) * unitX, up = spanOf(y) * unitY;
  if (!(across > 0 && up >= LEAST_ASPECT * across)) {
    return {
      x: around(x),
      y: around(y),
      height: LEAST_HEIGHT,
      isStretched: true,
    };
  }
  const fitting = Math.round(PLOT_WIDTH * up / across);
  const height = Math.max(LEAST_HEIGHT, Math.min(MOST_HEIGHT, fitting));
  const perPixel = Math.max(across / PLOT_WIDTH, up / height);
  return {
    x: around(x, perPixel * PLOT_WIDTH / unitX),
    y: around(y, perPixel * height / unitY),
    height,
    isStretched: false,
  };
}

/** A frame for the bulk of the rows, if a few far ones squeeze it in `whole`. */
export function closeUpOf(
  rows: readonly Place[],
  units: Place,
  whole: Frame,
): Frame | null {
  const trimmed = Math.floor(TRIMMED_SHARE * rows.length);
  const [xs, ys] = [0, 1].map((i) =>
    Float64Array.from(rows, (row) => row[i]).sort()
  );
  const corners = [trimmed, rows.length - 1 - trimmed]
    .map((i): Place => [xs[i], ys[i]]);
  const frame = frameOf(corners, units);
  return spanOf(whole.x) >= LEAST_ZOOM * spanOf(frame.x) ? frame : null;
}

export function holds({ x, y }: Frame, [u, v]: Place): boolean {
  return x[0] <= u && u <= x[1] && y[0] <= v && v <= y[1];
}

/** A place in pixels, from an arbitrary origin. */
export function toPixels({ x, y, height }: Frame, [u, v]: Place): Place {
  return [u / spanOf(x) * PLOT_WIDTH, v / spanOf(y) * height];
}
