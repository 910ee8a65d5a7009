// The keys and values of a footer, from which readers take the columns' types.

import { type Field, Schema } from "../../../base/deps/arrow.ts";
import {
  MessageHeader,
  MetadataVersion,
} from "../../../base/deps/arrow_ipc.ts";
import { base64Of } from "../../../base/text/bytes_text.ts";
import { encodable } from "../../arrow/types.ts";
import { encodeHeader } from "../../ipc/ipc_messages.ts";
import { ARROW_SCHEMA_KEY, SPARK_SCHEMA_KEY } from "../read/stored_field.ts";

/** Other writers' schemas, which would hide the new columns from their readers. */
const OUTDATED =
  /^((parquet\.)?avro\.schema|parquet\.proto\..*|thrift\..*|iceberg\.schema|writer\.model\.name)$/;

/** Spark's names for the types of labels and of partition columns. */
const SPARK_TYPES: Record<string, string | object | undefined> = {
  Int32: "integer",
  Int64: "long",
  Float64: "double",
  Utf8: "string",
  Bool: "boolean",
  "Date32<DAY>": "date",
  "List<Int32>": { type: "array", elementType: "integer", containsNull: true },
  "List<Float64>": { type: "array", elementType: "double", containsNull: true },
};

/** Spark reads only the columns in its schema, which alone tells it of vectors. */
function extendSparkSchema(
  text: string,
  fields: readonly Field[],
): string | undefined {
  let known: Map<string, object>;
  try {
    known = new Map(JSON.parse(text).fields.map((it: Field) => [it.name, it]));
  } catch {
    return undefined;
  }
  const members = fields.map(({ name, type: arrowType }) => {
    const type = SPARK_TYPES[String(arrowType)];
    return known.get(name) ??
      (type && { name, type, nullable: true, metadata: {} });
  });
  if (members.every(Boolean)) {
    return JSON.stringify({ type: "struct", fields: members });
  }
}

export function keyValues(
  fields: readonly Field[],
  metadata: ReadonlyMap<string, string>,
): { key: string; value: string }[] {
  const entries = new Map([...metadata].filter(([key]) => !OUTDATED.test(key)));
  const spark = extendSparkSchema(entries.get(SPARK_SCHEMA_KEY) ?? "", fields);
  if (spark) entries.set(SPARK_SCHEMA_KEY, spark);
  else entries.delete(SPARK_SCHEMA_KEY);
  entries.delete(ARROW_SCHEMA_KEY);
  const schema = new Schema(fields.map(encodable), new Map(entries));
  const message = encodeHeader(
    MetadataVersion.V5,
    MessageHeader.Schema,
    (builder) => Schema.encode(builder, schema),
    0,
  );
  entries.set(ARROW_SCHEMA_KEY, base64Of(message));
  return Array.from(entries, ([key, value]) => ({ key, value }));
}
