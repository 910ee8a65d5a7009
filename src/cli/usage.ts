import { DualmeansError } from "../base/errors.ts";
import { sentences } from "../base/text/messages.ts";

/** Refuses a command line. `fault` must not start with a path or a name. */
export function refuseUsage(fault: string, remedy: string): never {
  throw new DualmeansError("INVALID_OPTION", sentences(fault, remedy));
}
