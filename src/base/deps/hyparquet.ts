// The parts of hyparquet below its reader, which holds a whole row group, as one
// JavaScript value per number.

export {
  parquetMetadata,
  parquetSchema,
} from "npm:hyparquet@1.33.0/src/metadata.js";
export { alpDecode } from "npm:hyparquet@1.33.0/src/alp.js";
export { Encodings, PageTypes } from "npm:hyparquet@1.33.0/src/constants.js";
export { deltaBinaryUnpack } from "npm:hyparquet@1.33.0/src/delta.js";
export {
  deserializeTCompactProtocol,
  readVarInt,
} from "npm:hyparquet@1.33.0/src/thrift.js";
export type {
  ColumnChunk,
  ColumnMetaData,
  CompressionCodec,
  Encoding,
  FileMetaData,
  RowGroup,
  SchemaElement,
  SchemaTree,
} from "npm:hyparquet@1.33.0";
