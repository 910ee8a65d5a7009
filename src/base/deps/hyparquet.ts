export {
  parquetMetadata,
  parquetRead,
  parquetSchema,
} from "npm:hyparquet@1.33.0";
export type {
  FileMetaData,
  RowGroup,
  SchemaElement,
  SchemaTree,
} from "npm:hyparquet@1.33.0";
