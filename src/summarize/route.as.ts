import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Vectors } from "../kernels/lib/vectors.as.ts";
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

/** Labels each float64 point with the part that the tree leads it to. */
export function routePoints(
  router: Router,
  points: Points,
  labels: I32s,
): void {
  const dims = points.dims, planes = router.planes, links = router.links;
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
    for (let i = 0; i < size; i++) nodes[i] = ~nodes[i];
  }
}
