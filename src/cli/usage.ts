import { DualmeansError } from "../base/errors.ts";

export function refuseUsage(fault: string, remedy: string): never {
  const message = `Cannot run as ${fault}: ${remedy}`;
  throw new DualmeansError("INVALID_OPTION", message);
}
