// What some browsers lack. The build puts these in place, and changes no global.

import { DualmeansError } from "../../src/base/errors.ts";

/** esbuild's translation of `using` falls back on the same symbol. */
const dispose: symbol = Reflect.get(Symbol, "dispose") ??
  Symbol.for("Symbol.dispose");

function attempt<T>(action: () => T | PromiseLike<T>): Promise<T> {
  return new Promise((resolve) => resolve(action()));
}

function digest(algorithm: string, bytes: BufferSource): Promise<ArrayBuffer> {
  const { subtle } = crypto;
  if (subtle) return subtle.digest(algorithm, bytes);
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    "Summaries need SHA-256, which a browser offers only to secure pages. " +
      "Serve the page over HTTPS or from localhost.",
  );
}

export {
  attempt as "Promise.try",
  digest as "crypto.subtle.digest",
  dispose as "Symbol.dispose",
};
