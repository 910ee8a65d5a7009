import { DualmeansError } from "../base/errors.ts";
import { sentences } from "../base/text/messages.ts";
import { isStandardInput } from "../io/file_identity.ts";

/** Refuses a command line. `fault` must not start with a path or a name. */
export function refuseUsage(fault: string, remedy: string): never {
  throw new DualmeansError("INVALID_OPTION", sentences(fault, remedy));
}

/** Refuses standard input as both a file of its own and one of the `inputs`. */
export function checkOnePipe(
  what: string,
  path: string,
  inputs: readonly string[],
): void {
  if (!isStandardInput(path) || !inputs.some(isStandardInput)) return;
  refuseUsage(
    `standard input is named for both ${what} and the rows`,
    "put one of them in a file",
  );
}
