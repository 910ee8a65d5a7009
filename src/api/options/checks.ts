// The checks that the options of several calls share.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_WORKERS } from "../../base/limits.ts";
import { quote, sentences, warnOnConsole } from "../../base/text/messages.ts";
import type { CommonOptions } from "../../base/types/options.ts";
import { WorkerPool } from "../../compute/threads/pool.ts";

/** Throws the error for options that cannot be used, in your own words. */
export function refuseOptions(fault: string, remedy: string): never {
  throw new DualmeansError("INVALID_OPTION", sentences(fault, remedy));
}

/** Throws the error for an option whose value is not what `rule` describes. */
export function refuse(name: string, rule: string, value: unknown): never {
  if (value === undefined) {
    refuseOptions(`The ${name} option is missing`, `Set it to ${rule}`);
  }
  refuseOptions(
    `The ${name} option cannot be ${show(value)}`,
    `Set it to ${rule}`,
  );
}

/** Shows an option's value in a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) {
    const items = value.map((item) => Array.isArray(item) ? "[…]" : show(item));
    return `[${items.join(",")}]`;
  }
  return typeof value === "object" && value !== null
    ? `an object of type ${value.constructor?.name ?? "Object"}`
    : String(value);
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
    const shown = choices.map((it) => /^\w+$/.test(it) ? it : quote(it));
    refuse(name, `one of ${shown.join(", ")}`, value);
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
    refuseOptions(
      `The options must be an object, not ${show(options)}`,
      `Pass one such as ${example ?? "{}"}`,
    );
  }
  for (const name of Object.keys(options)) {
    if (names.includes(name)) continue;
    refuseOptions(
      `There is no option named ${quote(name)}`,
      `Use one of ${names.join(", ")}`,
    );
  }
}

/** Refuses a bad number of workers, a pool that is none, or both together. */
export function checkWorkers(
  { workers, pool }: Pick<CommonOptions, "workers" | "pool">,
): void {
  if (workers !== undefined) {
    checkInteger("workers", workers, 0, MAX_WORKERS);
    if (pool) {
      refuseOptions(
        `The workers option is ${workers}, but a pool brings its own workers`,
        "Leave out either workers or pool",
      );
    }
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
