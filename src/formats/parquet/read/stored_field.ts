import { Field } from "../../../base/deps/arrow.ts";
import type { SchemaElement } from "../../../base/deps/hyparquet.ts";

/** The key under which a Parquet file notes the Arrow schema of its rows. */
export const ARROW_SCHEMA_KEY = "ARROW:schema";

/** The key under which Spark notes its own schema, as JSON. */
export const SPARK_SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

/** A field read from Parquet, so that a writer can keep what Arrow cannot say. */
export class StoredField extends Field {
  constructor(
    { name, type, nullable, metadata }: Field,
    readonly element: SchemaElement,
  ) {
    super(name, type, nullable, metadata);
  }
}
