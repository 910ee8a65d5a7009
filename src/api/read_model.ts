import type { Model } from "../base/types/model.ts";
import {
  readNamedModel,
  type SavedModel,
} from "../formats/model/read_model.ts";

/**
 * Opens a model that this or any earlier release saved, from its bytes, its
 * JSON text or its batches. A string is never a path. A newer format or a
 * damaged file rejects with the code `INVALID_MODEL`.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fit, readModel } from "../../mod.ts";
 *
 * const saved = JSON.stringify(await fit([[0], [2], [9]], { k: 2 }));
 * deepStrictEqual((await readModel(saved)).centers, [[1], [9]]);
 * ```
 */
export function readModel(saved: SavedModel): Promise<Model> {
  return readNamedModel(saved, "the model");
}
