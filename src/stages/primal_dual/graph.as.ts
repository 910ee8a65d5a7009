import { F64s, I32s, Span } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";

/** The near pairs of clients and candidates, seen from either side. */
@unmanaged
export class Graph {
  clients: Points;
  candidates: Points;
  /** Per client: where its candidates are listed, nearest first, and how many. */
  idLists: Span<usize>;
  costLists: Span<usize>;
  lengths: I32s;
  /** Candidate i's pairs are `edgeStarts[i]..edgeStarts[i + 1]`. */
  edgeStarts: I32s;
  edgeClients: I32s;
  edgeCosts: F64s;

  @inline
  ids(client: i32): I32s {
    return changetype<I32s>(this.idLists[client]);
  }

  @inline
  costs(client: i32): F64s {
    return changetype<F64s>(this.costLists[client]);
  }
}

/** Fills the candidates' side of the graph from the clients' lists. */
export function linkCandidates(graph: Graph): void {
  const starts = graph.edgeStarts;
  const clients = graph.clients.count, candidates = graph.candidates.count;
  starts.fill(0, candidates + 1);
  for (let j = 0; j < clients; j++) {
    const ids = graph.ids(j);
    for (let slot = 0; slot < graph.lengths[j]; slot++) starts[ids[slot]] += 1;
  }
  for (let i = 1; i <= candidates; i++) starts[i] += starts[i - 1];
  for (let j = clients - 1; j >= 0; j--) {
    const ids = graph.ids(j), costs = graph.costs(j);
    for (let slot = 0; slot < graph.lengths[j]; slot++) {
      const edge = starts[ids[slot]] - 1;
      starts[ids[slot]] = edge;
      graph.edgeClients[edge] = j;
      graph.edgeCosts[edge] = costs[slot];
    }
  }
}
