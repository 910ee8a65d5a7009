// The checks that the options of several calls share.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_WORKERS } from "../../base/limits.ts";
import { warnOnConsole } from "../../base/text/messages.ts";
import type { CommonOptions } from "../../base/types/options.ts";
import { WorkerPool } from "../../compute/threads/pool.ts";

/** Throws the error for an option that breaks its rule. */
export function refuse(name: string, rule: string, value: unknown): never {
  const shown = typeof value === "string" || Array.isArray(value)
    ? JSON.stringify(value)
    : String(value);
  throw new DualmeansError(
    "INVALID_OPTION",
    `Cannot run as ${name} must be ${rule}: received ${shown}`,
  );
}

/** Refuses anything but an integer in the inclusive range. */
export function checkInteger(
  name: string,
  value: number,
  least: number,
  most: number,
): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(name, `an integer from ${least} to ${most}`, value);
  }
}

/** Refuses anything but one of the choices. */
export function checkChoice(
  name: string,
  value: string,
  choices: readonly string[],
): void {
  if (!choices.includes(value)) {
    refuse(name, `one of ${choices.join(", ")}`, value);
  }
}

/**
 * Refuses options that are no object, and a misspelt one, which would otherwise
 * do nothing in silence. `example` shows the form in the message.
 */
export function checkOptionNames(
  options: unknown,
  names: readonly string[],
  example?: string,
): void {
  if (typeof options !== "object" || options === null) {
    refuse(
      "options",
      example ? `an object such as ${example}` : "an object",
      options,
    );
  }
  for (const name of Object.keys(options)) {
    checkChoice("each option's name", name, names);
  }
}

/** Refuses a bad number of workers, a pool that is none, or both together. */
export function checkWorkers(
  { workers, pool }: Pick<CommonOptions, "workers" | "pool">,
): void {
  if (workers !== undefined) {
    checkInteger("workers", workers, 0, MAX_WORKERS);
    if (pool) refuse("workers", "left out when a pool is given", workers);
  }
  if (pool !== undefined && !(pool instanceof WorkerPool)) {
    refuse("pool", "the result of createPool()", pool);
  }
}

/** Refuses a controller, say, in place of its signal. */
export function checkSignal(signal: unknown): void {
  if (signal != null && !(signal instanceof AbortSignal)) {
    refuse("signal", "an AbortSignal", signal);
  }
}

/** Refuses options that are not an object of these names, or a bad `onWarning`. */
export function checkReaderOptions(
  options: { readonly onWarning?: (message: string) => void },
  names: readonly string[],
): void {
  checkOptionNames(options, [...names, "onWarning"]);
  const { onWarning = warnOnConsole } = options;
  if (typeof onWarning !== "function") {
    refuse("onWarning", "a function", onWarning);
  }
}
