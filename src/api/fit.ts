import type { Model } from "../base/types/model.ts";
import type { FitOptions } from "../base/types/options.ts";
import type { Source } from "../base/types/source.ts";
import { openSource } from "../formats/source.ts";
import { fitSource } from "../run/fit_source.ts";
import { withReadShare } from "../run/read_progress.ts";
import { resolveOptions } from "./options/fit_options.ts";

/**
 * Finds k centers. The same rows, options and seed give the same centers on one
 * machine, whatever the workers and the batch boundaries.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fit } from "../../mod.ts";
 *
 * const model = await fit([{ x: 0 }, { x: 2 }, { x: 9 }], { k: 2 });
 * deepStrictEqual(model.centers, [[1], [9]]);
 * ```
 */
export async function fit(source: Source, options: FitOptions): Promise<Model> {
  const settings = resolveOptions(options), chunks = await openSource(source);
  return await fitSource(chunks, withReadShare(settings, chunks));
}
