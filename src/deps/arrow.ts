export {
  Field,
  FixedSizeList,
  Float64,
  Int32,
  Int64,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  tableToIPC,
  Utf8,
  Vector,
  vectorFromArray,
} from "npm:apache-arrow@21.2.0";
export type { Data, DataType } from "npm:apache-arrow@21.2.0";
