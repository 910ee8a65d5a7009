// The parts of apache-arrow below its reader, which decodes every column,
// trusts every size and takes a failed source for the end of the data.

export { Block as RawBlock } from "npm:apache-arrow@21.2.0/fb/block";
export { Field as RawField } from "npm:apache-arrow@21.2.0/fb/field";
export { Footer as RawFooter } from "npm:apache-arrow@21.2.0/fb/footer";
export { Message as RawMessage } from "npm:apache-arrow@21.2.0/fb/message";
export { Schema as RawSchema } from "npm:apache-arrow@21.2.0/fb/schema";
export { Type as RawType } from "npm:apache-arrow@21.2.0/fb/type";
export { Union as RawUnion } from "npm:apache-arrow@21.2.0/fb/union";
export { Endianness } from "npm:apache-arrow@21.2.0/fb/endianness";
export { RecordBatch as RawBatch } from "npm:apache-arrow@21.2.0/fb/record-batch";
export { DictionaryBatch as RawDictionary } from "npm:apache-arrow@21.2.0/fb/dictionary-batch";
export { MessageHeader } from "npm:apache-arrow@21.2.0/fb/message-header";
export {
  DictionaryBatch as DictionaryHeader,
  RecordBatch as BatchHeader,
} from "npm:apache-arrow@21.2.0/ipc/metadata/message";
export { CompressedVectorLoader } from "npm:apache-arrow@21.2.0/visitor/vectorloader";
export {
  CompressionType,
  MetadataVersion,
  UnionMode,
} from "npm:apache-arrow@21.2.0";
