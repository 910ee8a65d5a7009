// What the options of every call that reads rows have in common.

import { checkOptionNames, refuse, warnOnConsole } from "../options.ts";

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
