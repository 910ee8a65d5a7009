import { DualmeansError } from "../base/errors.ts";
import { system } from "../base/system.ts";
import { messageOf } from "../base/text/messages.ts";

/** Why a call failed, and what to do about it. */
function explain(error: unknown): [reason: string, remedy: string] {
  const { errors } = system, reported = messageOf(error);
  if (error instanceof errors.NotFound) {
    return ["no such file or folder exists", "Check the path"];
  }
  if (error instanceof errors.PermissionDenied) {
    return ["permission is denied", "Check its owner and mode"];
  }
  if (error instanceof errors.IsADirectory) {
    return ["it is a folder", "Name a file"];
  }
  if (error instanceof errors.NotCapable) {
    const flag = /--allow-[\w-]+/.exec(reported)?.[0] ?? "--allow-all";
    return flag === "--allow-all"
      ? ["Deno opens such a path only under -A", "Name the file itself"]
      : ["the run lacks a permission", `Add the ${flag} flag`];
  }
  return [`the system reports "${reported}"`, "Mend that, and try again"];
}

/** Whether the error, from Deno or from Node's streams, says the reader has gone. */
export function isBrokenPipe(error: unknown): boolean {
  return error instanceof Error && "code" in error && error.code === "EPIPE";
}

/** Runs a call to the system, and names the `action` if it fails. */
export async function attempt<T>(
  action: string,
  call: () => T | Promise<T>,
): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    if (cause instanceof DualmeansError) throw cause;
    const [reason, remedy] = explain(cause);
    const message = `Could not ${action}, because ${reason}. ${remedy}.`;
    throw new DualmeansError("IO_FAILED", message, { cause });
  }
}
