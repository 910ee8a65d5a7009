// Stands in for src/formats/bytes/decoders.ts, as Node 20 cannot unpack zstd.

import { createZstdDecompress } from "node:zlib";
import * as native from "../../../src/formats/bytes/decoders.ts";
import { unzstdFrame } from "../../browser/zstd.ts";

export const decode: typeof native.decode = (chunks, codec) =>
  codec === "zstd" && !createZstdDecompress
    ? unzstdFrame(chunks)
    : native.decode(chunks, codec);
