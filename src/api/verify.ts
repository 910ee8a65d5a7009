import type { Certificate } from "../base/types/certificate.ts";
import type { Source } from "../base/types/source.ts";
import { toChunkSource } from "../formats/source.ts";
import type { Verified, VerifyOptions } from "../verify/verify.ts";
import { checkReaderOptions } from "./options/checks.ts";

/**
 * Checks a certificate against the rows it was made for, with code that shares
 * nothing with the solver. Unless its bound holds, this rejects with the code
 * `INVALID_CERTIFICATE`.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { fit, verify } from "../../mod.ts";
 *
 * const rows = [[0], [2], [9]];
 * const model = await fit(rows, { k: 2, certify: true });
 * const { lowerBound } = await verify(rows, model.certificate!);
 * ok(lowerBound > 0 && lowerBound <= model.cost);
 * ```
 */
export async function verify(
  source: Source,
  certificate: Certificate,
  options: VerifyOptions = {},
): Promise<Verified> {
  checkReaderOptions(options, ["signal"]);
  const { verifyChunks } = await import("../verify/verify.ts");
  return await verifyChunks(toChunkSource(source), certificate, options);
}
