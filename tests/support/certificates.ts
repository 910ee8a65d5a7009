import * as fc from "npm:fast-check@5.0.1";
import { fit } from "../../mod.ts";
import { toChunkSource } from "../../src/formats/source.ts";
import { parseCertificate } from "../../src/verify/parse.ts";
import { verifyChunks } from "../../src/verify/verify.ts";

/** Rows as objects, with the weight in column w. */
export const records = (rows, weights?) =>
  rows.map((row, j) => ({
    ...Object.fromEntries(row.map((value, i) => [`x${i}`, value])),
    ...weights && { w: weights[j] },
  }));

export const certify = (source, options) =>
  fit(source, { certify: true, workers: 0, onWarning() {}, ...options });

/** Checks a certificate as a user would, after a trip through a file. */
export const check = async (source, certificate) =>
  await verifyChunks(
    toChunkSource(source),
    parseCertificate(JSON.stringify(certificate)),
    { onWarning() {} },
  );

/** Small instances with ties, duplicates, uneven weights and far offsets. */
export function smallInstances(leastDims, mostDims) {
  return fc.record({
    dims: fc.integer({ min: leastDims, max: mostDims }),
    side: fc.constantFrom(1, 4, 1000),
    unit: fc.constantFrom(1, 0.1, 1e-40, 1e40),
    offset: fc.constantFrom(0, 0, 1e9),
    gap: fc.constantFrom(0, 0, 1e7),
    k: fc.integer({ min: 1, max: 5 }),
  }).chain(({ dims, side, unit, offset, gap, k }) => {
    const row = fc.tuple(
      fc.array(fc.noBias(fc.nat(side)), { minLength: dims, maxLength: dims }),
      fc.constantFrom(1, 1, 1, 3, 0.01, 1e4),
    );
    return fc.array(row, { minLength: 2, maxLength: 10, size: "max" })
      .map((all) => ({
        k,
        rows: all.map(([values], j) =>
          values.map((value) => unit * (offset + gap * (j % 2) + value))
        ),
        weights: all.map(([, weight]) => weight),
      }));
  });
}
