import type { RecordBatch } from "../deps/arrow.ts";
import { batchReader } from "../input/arrow/batch_frames.ts";
import type { BatchLike } from "../input/source.ts";
import type { Model } from "../model.ts";
import { extendBatch } from "../output/extend_batch.ts";
import type { AssignOptions } from "./assign_options.ts";
import { labelColumns } from "./label_columns.ts";
import { Labeller } from "./labeller.ts";

/**
 * A stream transform that passes each record batch on with two more columns:
 * `cluster`, the nearest center of the model, and `distance`, the distance to it
 * in the model's space. Features are found by name. If the input has one of the
 * two names, the new column gains a `_`. A bad model or option throws at once.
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
