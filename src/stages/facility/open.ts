import type { Points } from "../../compute/kernels/core.generated.ts";
import type { Team } from "../../compute/threads/team.ts";
import { Instance } from "../primal_dual/instance.ts";
import { type Solution, solveAtPrice } from "../primal_dual/jv.ts";

/** JV(δ) at one price, on the clients as they are. */
export function openFacilities(
  team: Team,
  clients: Points,
  candidates: Points,
  price: number,
  delta: number,
): Solution {
  using instance = new Instance(team, clients, candidates);
  return solveAtPrice(team, instance, price, delta);
}
