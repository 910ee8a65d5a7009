import { addTo, dot } from "../../../base/sums.ts";

const MEMORY = 12;
const MOST_HALVINGS = 12;

/** A point, with a concave function's value and gradient there. */
export interface Probe {
  readonly point: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

interface Secant {
  readonly step: Float64Array;
  /** How much the gradient fell over the step. */
  readonly fall: Float64Array;
  readonly curvature: number;
}

function scaleBy(x: Float64Array, scales: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= scales[i];
  return x;
}

function direct(
  gradient: Float64Array,
  secants: readonly Secant[],
  scales: Float64Array,
): Float64Array {
  const direction = gradient.slice(), last = secants.at(-1);
  const shares = secants.toReversed().map(({ step, fall, curvature }) => {
    const share = dot(step, direction) / curvature;
    addTo(direction, -share, fall);
    return share;
  });
  scaleBy(direction, scales);
  if (last) {
    const bend = dot(last.fall, scaleBy(last.fall.slice(), scales));
    addTo(direction, last.curvature / bend - 1, direction);
  }
  for (const { step, fall, curvature } of secants) {
    addTo(direction, shares.pop()! - dot(fall, direction) / curvature, step);
  }
  return direction;
}

/**
 * Climbs by L-BFGS, with at most `probes` evaluations. `scales` guesses the
 * inverse of each coordinate's curvature.
 */
export async function climb<Point extends Probe>(
  probe: (point: Float64Array) => Promise<Point>,
  start: Point,
  scales: Float64Array,
  probes: number,
): Promise<Point> {
  const secants: Secant[] = [];
  let here = start;
  while (probes > 0) {
    const direction = direct(here.gradient, secants, scales);
    const slope = dot(direction, here.gradient);
    if (!(slope > 0 && slope < Infinity)) break;
    let next: Point | undefined;
    for (let tries = 0, length = 1; !next; length /= 3) {
      if (probes-- === 0 || tries++ === MOST_HALVINGS) return here;
      const tried = await probe(addTo(here.point.slice(), length, direction));
      if (tried.value > here.value + 1e-4 * length * slope) next = tried;
    }
    const step = addTo(next.point.slice(), -1, here.point);
    const fall = addTo(here.gradient.slice(), -1, next.gradient);
    const curvature = dot(step, fall);
    if (curvature > 1e-6 * dot(step, here.gradient)) {
      secants.push({ step, fall, curvature });
    }
    if (secants.length > MEMORY) secants.shift();
    here = next;
  }
  return here;
}
