import { DualmeansError } from "../base/errors.ts";

/** Throws unless `holds`. A comparison with NaN is false, and so fails too. */
export function demand(
  holds: boolean,
  cause: string,
  remedy = "Do not rely on it, and make a new one with fit --certify",
): asserts holds {
  if (holds) return;
  throw new DualmeansError(
    "INVALID_CERTIFICATE",
    `The certificate is refused because ${cause}. ${remedy}.`,
  );
}
