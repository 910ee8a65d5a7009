import { DualmeansError } from "../base/errors.ts";
import { system } from "../base/system.ts";
import { messageOf } from "../base/text/messages.ts";

function explain(error: unknown): string {
  if (error instanceof system.errors.NotFound) {
    return "no such file or folder exists: check the path";
  }
  if (error instanceof system.errors.PermissionDenied) {
    return "permission is denied: check its owner and mode";
  }
  if (error instanceof system.errors.IsADirectory) {
    return "it is a folder: name a file";
  }
  if (
    error instanceof system.errors.NotCapable && /-all\b/.test(error.message)
  ) {
    return "Deno opens such a path only under -A: name the file itself";
  }
  return `the system reports: ${messageOf(error)}`;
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
    const message = `Cannot ${action} as ${explain(cause)}`;
    throw new DualmeansError("IO_FAILED", message, { cause });
  }
}
