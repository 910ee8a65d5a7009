export {
  Data,
  DataType,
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
/** For the few modules that deal with every type. */
export * as arrow from "npm:apache-arrow@21.2.0";
