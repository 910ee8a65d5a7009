// Every run loads this file, so the bounds keep their logic on the calling
// thread and send the workers only loops.
import { CERTIFY, type CertifyKernels } from "../kernels/certify.generated.ts";
import type { Points } from "../kernels/core.generated.ts";
import type { LoopSize, Team } from "../pool/team.ts";
import { Instance } from "../primal_dual/instance.ts";
import { type Solution, solveAtPrice } from "../primal_dual/jv.ts";

/** Runs a loop kernel once for each list of arguments, in order. */
function runLoops(
  team: Team,
  name: keyof CertifyKernels,
  size: LoopSize,
  calls: readonly number[][],
  fraction: number | null,
): void {
  if (fraction !== null) team.report(fraction);
  for (const args of calls) team.eachIn(CERTIFY, name, size, ...args as never);
}

function openFacilities(
  team: Team,
  clients: Points,
  candidates: Points,
  price: number,
  delta: number,
): Solution {
  using instance = new Instance(team, clients, candidates);
  return solveAtPrice(team, instance, price, delta);
}

export const CERTIFY_TASKS = { runLoops, openFacilities };
