import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Scalar } from "../kernels/lib/simd.as.ts";
import { Vectors } from "../kernels/lib/vectors.as.ts";
import { Index } from "./index.as.ts";
import { Ranking } from "./ranking.as.ts";

// A balanced k-d tree. Node n has the children 2n and 2n + 1, each with half of
// its range of `tags`, and a box: dims lows, then dims highs.

const LEAF_SIZE = 12;
/** Keeps rounding from ruling out a box that holds a tie. */
const SHRINK = 1 - 1e-12;

export function treeNodes(targets: i32): i32 {
  return 4 * (targets / LEAF_SIZE + 1);
}

/** Reorders `ids[start..end]` so that `middle` parts the lower values on `axis`. */
function partitionAt(
  points: Points,
  ids: I32s,
  start: i32,
  end: i32,
  middle: i32,
  axis: i32,
): void {
  let low = start, high = end - 1;
  while (low < high) {
    const pivot = points.row<f64>(ids[middle])[axis];
    let left = low, right = high;
    while (left <= right) {
      while (points.row<f64>(ids[left])[axis] < pivot) left++;
      while (points.row<f64>(ids[right])[axis] > pivot) right--;
      if (left > right) break;
      const id = ids[left];
      ids[left++] = ids[right];
      ids[right--] = id;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
}

function build(index: Index, node: i32, start: i32, end: i32): void {
  const targets = index.targets, dims = targets.dims, ids = index.tags;
  const low = index.frame.from(2 * node * dims), high = low.from(dims);
  let widest = 0;
  for (let i = 0; i < dims; i++) {
    let least = Infinity, most = -Infinity;
    for (let at = start; at < end; at++) {
      least = Scalar.min(least, targets.row<f64>(ids[at])[i]);
      most = Scalar.max(most, targets.row<f64>(ids[at])[i]);
    }
    low[i] = least;
    high[i] = most;
    if (most - least > high[widest] - low[widest]) widest = i;
  }
  if (end - start <= LEAF_SIZE) return;
  const middle = (start + end) >> 1;
  partitionAt(targets, ids, start, end, middle, widest);
  build(index, 2 * node, start, middle);
  build(index, 2 * node + 1, middle, end);
}

export function layOutTree(index: Index): void {
  const targets = index.targets, panel = changetype<F64s>(index.panel);
  for (let at = 0; at < targets.count; at++) index.tags[at] = at;
  build(index, 1, 0, targets.count);
  for (let at = 0; at < targets.count; at++) {
    targets.read(index.tags[at], panel.from(at * targets.dims));
  }
}

function distanceToBox(index: Index, node: i32, query: F64s): f64 {
  const dims = index.targets.dims, low = index.frame.from(2 * node * dims);
  let total = 0.0;
  for (let i = 0; i < dims; i++) {
    const gap = query[i] -
      Scalar.max(low[i], Scalar.min(low[dims + i], query[i]));
    total += gap * gap;
  }
  return total * SHRINK;
}

/** Offers the ranking every target below `node` that could enter it. */
export function searchTree(
  index: Index,
  node: i32,
  start: i32,
  end: i32,
  query: F64s,
  ids: I32s,
  costs: F64s,
  length: i32,
): void {
  if (end - start <= LEAF_SIZE) {
    const dims = index.targets.dims, panel = changetype<F64s>(index.panel);
    for (let at = start; at < end; at++) {
      const cost = Vectors.distance<f64>(query, panel.from(at * dims), dims);
      Ranking.offer(ids, costs, length, index.tags[at], cost);
    }
    return;
  }
  const middle = (start + end) >> 1;
  const toLeft = distanceToBox(index, 2 * node, query);
  const toRight = distanceToBox(index, 2 * node + 1, query);
  for (let turn = 0, right = toRight < toLeft; turn < 2; turn++) {
    if ((right ? toRight : toLeft) > costs[length - 1]) return;
    const from = right ? middle : start, to = right ? end : middle;
    const child = 2 * node + <i32> right;
    searchTree(index, child, from, to, query, ids, costs, length);
    right = !right;
  }
}
