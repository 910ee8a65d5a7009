// The parts of hyparquet-writer that take columns. Its top level takes one
// JavaScript object per value, and rounds some types on the way.

export { ByteWriter } from "npm:hyparquet-writer@0.17.0/src/bytewriter.js";
export { writeColumn } from "npm:hyparquet-writer@0.17.0/src/column.js";
export { writeDataPageV2 } from "npm:hyparquet-writer@0.17.0/src/datapage.js";
export { writeDictionaryPage } from "npm:hyparquet-writer@0.17.0/src/dictionary.js";
export { writeMetadata } from "npm:hyparquet-writer@0.17.0/src/metadata.js";
export { snappyCompress } from "npm:hyparquet-writer@0.17.0/src/snappy.js";
