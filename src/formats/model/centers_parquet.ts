import type { Model } from "../../base/types/model.ts";
import { ParquetEncoder } from "../parquet/write/encoder.ts";
import { centersToBatch } from "./centers_batch.ts";

/** The centers batch as a Parquet file, in pieces that overwrite each other. */
export function* centersToParquet(model: Model): Generator<Uint8Array> {
  const { schema, data } = centersToBatch(model);
  const encoder = new ParquetEncoder(schema.fields, schema.metadata);
  yield* encoder.add(data.children);
  yield* encoder.end();
}
