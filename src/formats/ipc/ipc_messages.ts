// Encodes the parts of Arrow IPC around data that is passed on as it was read.

import { Field } from "../../base/deps/arrow.ts";
import {
  type MessageHeader,
  MetadataVersion,
  RawBlock,
  RawFooter,
  RawMessage,
  RawSchema,
} from "../../base/deps/arrow_ipc.ts";
import { Builder } from "../../base/deps/flatbuffers.ts";
import { isOwnKey } from "../arrow/typed_frame.ts";
import { viewOf } from "../bytes/byte_reader.ts";
import { CONTINUATION } from "./header.ts";
import type { IpcSchema } from "./schema.ts";

export const ALIGNMENT = 8;
export const END_OF_STREAM = new Uint8Array(
  Int32Array.of(CONTINUATION, 0).buffer,
);

/** Builds a table of a flatbuffer, and gives its offset. */
export type Encode = (builder: Builder) => number;

/** Where a message lies in a file. */
export interface Block {
  readonly start: number;
  readonly headerLength: number;
  readonly bodyLength: number;
}

export function aligned(length: number): number {
  return Math.ceil(length / ALIGNMENT) * ALIGNMENT;
}

/** The input's own version, on which the layout of a union depends. */
export function versionOf({ version }: IpcSchema): MetadataVersion {
  return Math.max(version, MetadataVersion.V4);
}

/**
 * The schema with more fields. Its old flatbuffer is embedded whole and pointed
 * into, so that even a type which apache-arrow does not know stays as it is.
 */
export function extendSchema({ raw }: IpcSchema, added: Field[]): Encode {
  return (builder) => {
    const bytes = raw.bb!.bytes();
    builder.prep(ALIGNMENT, bytes.length);
    // Offsets count from the end, and a vector starts with its 4-byte length.
    const start = builder.createByteVector(bytes) - 4;
    const list = <T>(length: number, at: (i: number) => T | null) =>
      Array.from({ length }, (_, i) => at(i)!);
    const offsetOf = ({ bb_pos }: { bb_pos: number }) => start - bb_pos;
    const fields = RawSchema.createFieldsVector(builder, [
      ...list(raw.fieldsLength(), (i) => raw.fields(i)).map(offsetOf),
      ...added.map((field) => Field.encode(builder, field)),
    ]);
    // Labelled centers are no longer a model.
    const entries = list(
      raw.customMetadataLength(),
      (i) => raw.customMetadata(i),
    )
      .filter((entry) => added.length === 0 || !isOwnKey(entry.key() ?? ""));
    const metadata = RawSchema.createCustomMetadataVector(
      builder,
      entries.map(offsetOf),
    );
    RawSchema.startSchema(builder);
    RawSchema.addFields(builder, fields);
    RawSchema.addCustomMetadata(builder, metadata);
    return RawSchema.endSchema(builder);
  };
}

/** Everything of a message that comes before its body. */
export function encodeHeader(
  version: MetadataVersion,
  type: MessageHeader,
  encode: Encode,
  bodyLength: number,
): Uint8Array {
  const builder = new Builder();
  const header = encode(builder), length = BigInt(bodyLength);
  builder.finish(
    RawMessage.createMessage(builder, version, type, header, length, 0),
  );
  const table = builder.asUint8Array();
  const bytes = new Uint8Array(8 + aligned(table.length));
  viewOf(bytes).setInt32(0, CONTINUATION, true);
  viewOf(bytes).setInt32(4, bytes.length - 8, true);
  bytes.set(table, 8);
  return bytes;
}

/** A file's footer, followed by its length. */
export function encodeFooter(
  version: MetadataVersion,
  encodeSchema: Encode,
  dictionaries: readonly Block[],
  batches: readonly Block[],
): Uint8Array[] {
  const builder = new Builder();
  const schema = encodeSchema(builder);
  const [dictionaryList, batchList] = [dictionaries, batches].map((blocks) => {
    builder.startVector(RawBlock.sizeOf(), blocks.length, ALIGNMENT);
    for (const { start, headerLength, bodyLength } of blocks.toReversed()) {
      const [offset, length] = [BigInt(start), BigInt(bodyLength)];
      RawBlock.createBlock(builder, offset, headerLength, length);
    }
    return builder.endVector();
  });
  RawFooter.startFooter(builder);
  RawFooter.addVersion(builder, version);
  RawFooter.addSchema(builder, schema);
  RawFooter.addDictionaries(builder, dictionaryList);
  RawFooter.addRecordBatches(builder, batchList);
  builder.finish(RawFooter.endFooter(builder));
  const footer = builder.asUint8Array();
  return [footer, new Uint8Array(Int32Array.of(footer.length).buffer)];
}
