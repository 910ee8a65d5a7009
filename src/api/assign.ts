import type { RecordBatch } from "../base/deps/arrow.ts";
import type { Model } from "../base/types/model.ts";
import type { AssignOptions } from "../base/types/options.ts";
import type { BatchLike } from "../base/types/source.ts";
import { batchReader } from "../formats/arrow/batch_frames.ts";
import { extendBatch } from "../formats/arrow/extend_batch.ts";
import { labelColumns } from "../formats/arrow/label_columns.ts";
import { Labeller } from "../run/labeller.ts";
import { checkAssignment } from "./options/assign_options.ts";

/**
 * A stream transform that passes each record batch on with two more columns:
 * `cluster`, the nearest center of the model, and `distance`, the distance to it
 * in the model's space. Features are found by name. If the input has one of
 * these names, the new column gains a `_`. A bad model or option throws at once.
 * A model with limits on sizes adds its prices to the squared distances first.
 * With `nearest`, the lists `nearest_clusters` and `nearest_distances` follow.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { assign, fit, rowsToBatches } from "../../mod.ts";
 *
 * const model = await fit([{ x: 0 }, { x: 2 }, { x: 9 }], { k: 2 });
 * const labelled = ReadableStream.from([{ name: "new", x: 7 }])
 *   .pipeThrough(rowsToBatches())
 *   .pipeThrough(assign(model));
 * for await (const batch of labelled) {
 *   deepStrictEqual(batch.get(0)?.toArray(), ["new", 7, 1, 2]);
 * }
 * ```
 */
export function assign(
  model: Model,
  options: AssignOptions = {},
): TransformStream<BatchLike, RecordBatch> {
  checkAssignment(model, options);
  const labeller = new Labeller(model, options);
  const read = batchReader();
  const stop = () => labeller[Symbol.dispose]();
  return new TransformStream({
    async transform(item, output) {
      try {
        const { batch, frame } = read(item);
        const names = labeller.namesBeside(batch.schema.fields);
        const labels = await labeller.label(frame);
        output.enqueue(extendBatch(batch, labelColumns(names, labels)));
      } catch (error) {
        stop();
        throw error;
      }
    },
    flush() {
      stop();
      labeller.finish();
    },
    cancel: stop,
  });
}
