import { Graph, type Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { joinPoints, pickPoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { capsOf } from "../refine/caps.ts";

const USUAL_LIST_LENGTH = 24;
const LIST_GROWTH = 4;

/**
 * A facility location instance, held as each client's nearest candidates. A
 * pair matters only once the client's α passes its cost, so the lists start
 * short and grow on demand.
 */
export class Instance implements Disposable {
  readonly clients: Points;
  readonly candidates: Points;
  /** The leading candidates, if some are open at no price. */
  readonly fixed: Points | undefined;
  /** Per client, its float64 cost at the nearest of those; or else null. */
  readonly caps: Address;
  readonly #team: Team;
  readonly #scope: Scope;
  readonly #edgeScope: Scope;
  readonly #nearest: Nearest;
  readonly #lists: Pick<Graph, "idLists" | "costLists" | "lengths">;
  readonly #horizons: Float64Array;
  #graph: Graph;
  #edges = 0;

  /** Both sets of points are float64, and the clients have weights. */
  constructor(
    team: Team,
    clients: Points,
    candidates: Points,
    fixed?: Points,
    listLength = USUAL_LIST_LENGTH,
  ) {
    const scope = this.#scope = team.scope();
    this.clients = clients;
    if (fixed) candidates = joinPoints(scope, fixed, candidates);
    this.candidates = candidates;
    this.fixed = fixed;
    this.caps = fixed ? capsOf(team, scope, clients, fixed).costs : 0;
    this.#team = team;
    this.#edgeScope = team.scope();
    this.#nearest = new Nearest(team, scope, candidates, clients);
    this.#lists = {
      idLists: scope.i32(clients.count),
      costLists: scope.i32(clients.count),
      lengths: scope.i32(clients.count, 0),
    };
    this.#horizons = new Float64Array(clients.count);
    this.#list(clients, (query) => query, listLength);
    this.#graph = this.#link();
  }

  get graph(): Graph {
    return this.#graph;
  }

  /** The number of listed pairs. */
  get edges(): number {
    return this.#edges;
  }

  /**
   * Lengthens the lists that these duals grew past. If there are none, the
   * duals are those of the complete instance, and this returns false.
   */
  extendTo(alphas: Address): boolean {
    const { heap } = this.#team, { count } = this.clients;
    const alpha = heap.f64(alphas, count);
    const lengths = heap.i32(this.#lists.lengths, count);
    const outgrown: number[] = [];
    for (let j = 0; j < count; j++) {
      if (alpha[j] > this.#horizons[j]) outgrown.push(j);
    }
    if (outgrown.length === 0) return false;
    const longestFirst = [...new Set(outgrown.map((j) => lengths[j]))]
      .sort((a, b) => b - a);
    for (const length of longestFirst) {
      using work = this.#team.scope();
      const chosen = outgrown.filter((j) => lengths[j] === length);
      const queries = pickPoints(work, this.clients, chosen);
      this.#list(queries, (query) => chosen[query], length * LIST_GROWTH);
    }
    this.#graph = this.#link();
    return true;
  }

  [Symbol.dispose](): void {
    this.#scope[Symbol.dispose]();
    this.#edgeScope[Symbol.dispose]();
  }

  #list(
    queries: Points,
    clientOf: (query: number) => number,
    wanted: number,
  ): void {
    const { heap } = this.#team, { count } = this.clients;
    const found = this.#nearest.neighbours(this.#scope, queries, wanted);
    const idLists = heap.i32(this.#lists.idLists, count);
    const costLists = heap.i32(this.#lists.costLists, count);
    const lengths = heap.i32(this.#lists.lengths, count);
    const horizons = heap.f64(found.horizons, queries.count);
    for (let query = 0; query < queries.count; query++) {
      const j = clientOf(query);
      idLists[j] = found.ids + 4 * query * found.length;
      costLists[j] = found.costs + 8 * query * found.length;
      this.#edges += found.length - lengths[j];
      lengths[j] = found.length;
      this.#horizons[j] = horizons[query];
    }
  }

  #link(): Graph {
    const scope = this.#edgeScope;
    scope[Symbol.dispose]();
    const graph = scope.struct(Graph, {
      ...this.#lists,
      clients: this.clients.address,
      candidates: this.candidates.address,
      edgeStarts: scope.i32(this.candidates.count + 1),
      edgeClients: scope.i32(this.#edges),
      edgeCosts: scope.f64(this.#edges),
    });
    this.#team.core.linkCandidates(graph.address);
    return graph;
  }
}
