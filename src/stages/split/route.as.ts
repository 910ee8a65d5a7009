import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { TILE, Tile } from "./tile.as.ts";

/** The cuts of a split, as a tree. Node n is the cut that made part n. */
@unmanaged
export class Router {
  /** Per node: a normal, then the height above which a point goes up. */
  planes: F64s;
  /** The root, then per node its lower and upper child: a node, or ~part. */
  links: I32s;
  /** Per part: where in `links` it is named. */
  homes: I32s;
  /** Per part: a point near its mean. */
  anchors: F64s;
  /** Output, zeroed, per part: weighted offsets from its anchor, weight, squares. */
  moments: F64s;
}

/** Writes a node's plane, given as in `choosePlane`. */
export function notePlane(
  router: Router,
  node: i32,
  mean: F64s,
  normal: F64s,
  level: f64,
  dims: i32,
): void {
  const plane = router.planes.from(node * (dims + 1));
  plane.copyFrom(normal, dims);
  plane[dims] = level + Vectors.dot(mean, normal, dims);
}

/** Puts the node that cut `upper` off `part` where that part was. */
export function noteCut(router: Router, part: i32, upper: i32): void {
  router.links[router.homes[part]] = upper;
  router.homes[part] = 2 * upper;
  router.homes[upper] = 2 * upper + 1;
  router.links[2 * upper] = ~part;
  router.links[2 * upper + 1] = ~upper;
}

class Route {
  @inline
  static run(router: Router, points: Points, labels: I32s, dims: i32): void {
    const planes = router.planes, links = router.links;
    for (let first = 0; first < points.count; first += TILE) {
      const size = min(TILE, points.count - first);
      const nodes = labels.from(first), values = points.row<f64>(first);
      nodes.fill(links[0], size);
      let moving = links[0] < 0 ? 0 : Tile.all(size);
      // A level at a time, so that no point waits on its own loads.
      while (moving) {
        for (let left = moving; left; left &= left - 1) {
          const i = <i32> ctz(left), node = nodes[i];
          const plane = planes.from(node * (dims + 1));
          const height = Vectors.dot(values.from(i * dims), plane, dims);
          const next = links[2 * node + <i32> (height > plane[dims])];
          nodes[i] = next;
          moving ^= <u64> (next >>> 31) << i;
        }
      }
      for (let i = 0; i < size; i++) {
        const part = ~nodes[i], w = points.weight(first + i);
        const sums = router.moments.from(part * (dims + 2));
        const anchor = router.anchors.from(part * dims);
        const squares = Vectors.addOffset<f64, f64>(
          sums,
          values.from(i * dims),
          anchor,
          w,
          dims,
        );
        sums[dims] += w;
        sums[dims + 1] += w * squares;
        nodes[i] = part;
      }
    }
  }
}

/**
 * Labels each float64 point with the part that the tree leads it to, and adds it
 * to that part's moments while it is still in the cache.
 */
export function routePoints(
  router: Router,
  points: Points,
  labels: I32s,
): void {
  // Constant dimensions let the compiler drop the inner loops.
  const dims = points.dims;
  if (dims == 2) Route.run(router, points, labels, 2);
  else if (dims == 3) Route.run(router, points, labels, 3);
  else if (dims == 4) Route.run(router, points, labels, 4);
  else if (dims == 8) Route.run(router, points, labels, 8);
  else if (dims == 16) Route.run(router, points, labels, 16);
  else Route.run(router, points, labels, dims);
}
