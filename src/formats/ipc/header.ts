// Decodes the header of an IPC message, trusting none of its lengths.

import {
  BatchHeader,
  DictionaryHeader,
  MessageHeader,
  RawBatch,
  RawDictionary,
  RawMessage,
  RawSchema,
} from "../../base/deps/arrow_ipc.ts";
import { ByteBuffer } from "../../base/deps/flatbuffers.ts";
import { checkLimit, damaged, decoding } from "../../base/text/messages.ts";
import { MAX_MESSAGE_BYTES, MAX_METADATA_BYTES } from "../frames/limits.ts";
import { decodeSchema, type IpcSchema } from "./schema.ts";

/** Since Arrow 0.15, this word comes before the length of each header. */
export const CONTINUATION = -1;

export type Header =
  & { readonly bodyLength: number }
  & (
    | { readonly schema: IpcSchema }
    | { readonly batch: BatchHeader }
    | { readonly dictionary: DictionaryHeader }
  );

/** A flatbuffer whose lists cannot claim more items than it has room for. */
export class BoundedBuffer extends ByteBuffer {
  override __vector_len(offset: number): number {
    const length = super.__vector_len(offset);
    if (length >= 0 && length <= this.capacity()) return length;
    throw new Error("a list is longer than the whole");
  }
}

/** Refuses a header's length before it is allocated. */
export function checkHeaderLength(length: number, origin: string): void {
  if (length < 0) throw damaged(origin, "a message has a negative length");
  const what = `the size of a message header in ${origin}`;
  checkLimit(what, length, MAX_METADATA_BYTES, "check that it is Arrow data");
}

/** Decodes a header, and refuses the body it claims if that is too large. */
export function decodeHeader(
  bytes: Uint8Array,
  origin: string,
): Promise<Header> {
  return decoding(origin, "a message header", () => {
    const raw = RawMessage.getRootAsMessage(new BoundedBuffer(bytes));
    const bodyLength = Number(raw.bodyLength());
    const what = `the size of a message in ${origin}`;
    checkLimit(what, bodyLength, MAX_MESSAGE_BYTES, "write smaller batches");
    if (bodyLength < 0) throw new Error("its length is negative");
    const version = raw.version();
    switch (raw.headerType()) {
      case MessageHeader.Schema: {
        const schema = raw.header(new RawSchema());
        return { bodyLength, schema: decodeSchema(schema, version, origin) };
      }
      case MessageHeader.RecordBatch: {
        const batch = BatchHeader.decode(raw.header(new RawBatch()), version);
        return { bodyLength, batch };
      }
      case MessageHeader.DictionaryBatch: {
        const header = raw.header(new RawDictionary());
        const dictionary = DictionaryHeader.decode(header, version);
        return { bodyLength, dictionary };
      }
      default:
        throw new Error("it is no schema, batch or dictionary");
    }
  });
}
