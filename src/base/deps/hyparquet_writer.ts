// The parts of hyparquet-writer that take columns. Its top level takes one
// JavaScript object per value, and rounds some types on the way.

import type { ByteWriter } from "npm:hyparquet-writer@0.17.0/src/bytewriter.js";
import * as metadata from "npm:hyparquet-writer@0.17.0/src/metadata.js";
import type { FileMetaData } from "./hyparquet.ts";

export { ByteWriter } from "npm:hyparquet-writer@0.17.0/src/bytewriter.js";
export { writeColumn } from "npm:hyparquet-writer@0.17.0/src/column.js";
export { writeDataPageV2 } from "npm:hyparquet-writer@0.17.0/src/datapage.js";
export { writeDictionaryPage } from "npm:hyparquet-writer@0.17.0/src/dictionary.js";
export { snappyCompress } from "npm:hyparquet-writer@0.17.0/src/snappy.js";

/** Its own types are those of an older hyparquet. */
export const writeMetadata = metadata.writeMetadata as (
  writer: ByteWriter,
  footer: FileMetaData,
) => void;
