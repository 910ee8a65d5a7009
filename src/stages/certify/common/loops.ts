// Every run loads this file, so the bounds keep their logic on the calling
// thread and send the workers only loops.
import {
  CERTIFY,
  type CertifyKernels,
} from "../../../compute/kernels/certify.generated.ts";
import type { LoopSize, Team } from "../../../compute/threads/team.ts";

/** Runs a loop kernel once for each list of arguments, in order. */
export function runLoops(
  team: Team,
  name: keyof CertifyKernels,
  size: LoopSize,
  calls: readonly number[][],
  fraction: number | null,
): void {
  if (fraction !== null) team.report(fraction);
  for (const args of calls) team.eachIn(CERTIFY, name, size, ...args as never);
}
