// Stands in for node:zlib. Importing a name that Node 20 lacks would fail to load
// the reader of LZ4 as well.

import zlib from "node:zlib";
import { DualmeansError } from "../../src/base/errors.ts";

export const zstdDecompressSync = zlib.zstdDecompressSync ?? (() => {
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    "Cannot read ZSTD as this Node has no decoder: use Node 22.15 or later, " +
      "or save the file with LZ4 or no compression",
  );
});
