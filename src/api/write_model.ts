import { DualmeansError } from "../base/errors.ts";
import type { Model } from "../base/types/model.ts";
import { findSavedFault } from "../formats/model/check_saved.ts";
import { modelPieces } from "../formats/output/encode_model.ts";
import {
  WRITE_FORMATS,
  type WriteFormat,
} from "../formats/output/open_writer.ts";
import { ownedBytes } from "../formats/output/owned_bytes.ts";
import { checkChoice, checkOptionNames } from "./options/checks.ts";

/** Options of `writeModel`. */
export interface WriteModelOptions {
  /** Default: `arrow`. `csv` holds the centers only, and cannot be read back. */
  readonly format?: WriteFormat;
}

/**
 * Saves a model as the bytes that `dualmeans fit --output` writes, which
 * `readModel` and `dualmeans assign --model` open. A certificate's witness grows
 * with the rows, and is left out. Anything but a whole model rejects with the
 * code `INVALID_MODEL`.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fit, readModel, writeModel } from "../../mod.ts";
 *
 * const model = await fit([[0], [2], [9]], { k: 2 });
 * const bytes = await writeModel(model, { format: "parquet" });
 * deepStrictEqual((await readModel(bytes)).centers, [[1], [9]]);
 * ```
 */
export async function writeModel(
  model: Model,
  options: WriteModelOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptionNames(options, ["format"], '{ format: "arrow" }');
  const { format = "arrow" } = options;
  checkChoice("format", format, WRITE_FORMATS);
  const fault = model instanceof Promise
    ? "it is a promise, not yet awaited"
    : findSavedFault(model);
  if (fault !== null) {
    throw new DualmeansError(
      "INVALID_MODEL",
      `The model cannot be saved because ${fault}. ` +
        "Pass the result of fit() or readModel().",
    );
  }
  const pieces = Array.from(await modelPieces(model, format), ownedBytes);
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}
