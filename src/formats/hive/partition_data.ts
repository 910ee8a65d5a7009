// Partition columns as Arrow.

import { arrow, type Data, Field } from "../../base/deps/arrow.ts";
import { RawSchema } from "../../base/deps/arrow_ipc.ts";
import { Builder } from "../../base/deps/flatbuffers.ts";
import { buildData } from "../arrow/build_data.ts";
import { appendColumns } from "../ipc/append_columns.ts";
import type { IpcFrame } from "../ipc/ipc_frames.ts";
import { extendSchema } from "../ipc/ipc_messages.ts";
import { decodeSchema, type IpcSchema } from "../ipc/schema.ts";
import type { Partition } from "./partitions.ts";

export function partitionData({ type, value }: Partition, rows: number): Data {
  return buildData(new arrow[type](), new Array(rows).fill(value));
}

/** Writers tell a change of schema by identity, so each is extended once. */
const schemas = new WeakMap<IpcSchema, IpcSchema>();

/** The frame's schema with the partitions at its end. */
export function partitionedSchema(
  { schema, origin }: IpcFrame,
  partitions: readonly Partition[],
): IpcSchema {
  if (!schemas.has(schema)) {
    const fields = partitions.map(({ name, type }) =>
      new Field(name, new arrow[type](), true)
    );
    const builder = new Builder();
    builder.finish(extendSchema(schema, fields)(builder));
    const raw = RawSchema.getRootAsSchema(builder.dataBuffer());
    schemas.set(schema, decodeSchema(raw, schema.version, origin));
  }
  return schemas.get(schema)!;
}

/** The frame's message with the partitions at its end, and nothing decoded. */
export function partitionedBatch(
  frame: IpcFrame,
  partitions: readonly Partition[],
): IpcFrame["batch"] {
  const added = partitions.map((it) => partitionData(it, frame.rows));
  const { header, body: parts } = appendColumns(frame, added);
  const body = new Uint8Array(parts.reduce((sum, it) => sum + it.length, 0));
  let at = 0;
  for (const part of parts) {
    body.set(part, at);
    at += part.length;
  }
  return { header, body };
}
