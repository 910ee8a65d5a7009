import lz4 from "npm:lz4js@0.2.0";

/** Unpacks one LZ4 block into `target`, and returns where it ends there. */
export const decompressBlock: (
  source: Uint8Array,
  target: Uint8Array,
  sourceStart: number,
  sourceLength: number,
  targetStart: number,
) => number = lz4.decompressBlock;
