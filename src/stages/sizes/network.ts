import {
  Arc,
  Edge,
  Graph,
  type Lists,
  Network,
} from "../../compute/kernels/sizes.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";

/** As in arcs.as.ts. */
const EDGE_BLOCK = 32;

/** Room for the graph of k clusters and the searches in it. Most is never touched. */
export function allocateNetwork(
  scope: Scope,
  lists: Lists,
  count: number,
  k: number,
): Network {
  const { length } = lists, entries = count * length;
  const arcRoom = entries + (8 * k + 64) * length;
  const edgeRoom = Math.min(k * k, 2 * arcRoom);
  const shift = Math.clz32(Math.ceil(1.3 * edgeRoom));
  const graph = scope.struct(Graph, {
    lists: lists.address,
    arcs: scope.bytes(arcRoom * Arc.bytes),
    arcCount: 0,
    arcRoom,
    edges: scope.bytes((edgeRoom + EDGE_BLOCK * k) * Edge.bytes),
    edgeCount: 0,
    table: scope.i32(2 ** (32 - shift)),
    shift,
    heads: scope.i32(k),
    leastHidden: 0,
  });
  return scope.struct(Network, {
    graph: graph.address,
    ...{ least: 0, most: 0, reach: 0, isBuilt: 0, source: 0, work: 0 },
    ...{ touchedCount: 0, queued: 0, target: 0, bound: 0 },
    quotas: scope.f64(k + 1),
    excess: scope.f64(k + 1),
    ceilings: scope.f64(k + 1),
    rises: scope.f64(k + 1),
    distances: scope.f64(k + 1, Infinity),
    parents: scope.i32(k + 1),
    via: scope.i32(k + 1),
    touched: scope.i32(k + 1),
    queue: scope.i32(k + 1),
    places: scope.i32(k + 1),
  });
}
