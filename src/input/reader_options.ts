// What the options of every call that reads rows have in common.

import { checkOptionNames, refuse } from "../options.ts";

/** Refuses options that are not an object of these names, or a bad `onWarning`. */
export function checkReaderOptions(
  options: { readonly onWarning?: (message: string) => void },
  names: readonly string[],
): void {
  if (typeof options !== "object" || options === null) {
    refuse("options", "an object", options);
  }
  checkOptionNames(options, [...names, "onWarning"]);
  const { onWarning = warnOnConsole } = options;
  if (typeof onWarning !== "function") {
    refuse("onWarning", "a function", onWarning);
  }
}

export function warnOnConsole(message: string): void {
  console.warn("dualmeans: %s", message);
}
