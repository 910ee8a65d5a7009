// The decoders of the browser build, against what node:zlib packs.

import { deepStrictEqual, rejects, strictEqual, throws } from "node:assert";
import zlib from "node:zlib";
import { decode } from "../../integrations/browser/decoders.ts";
import * as ours from "../../integrations/browser/zlib.ts";
import { concat, encode } from "../support/inputs.ts";

// Exactly two pieces of the inflater, and four blocks of zstd.
const TEXT = encode(
  Array.from({ length: 60_000 }, (_, i) => `${i},${i * i % 977}\n`).join(""),
).slice(0, 2 ** 19);
const CHECKED = { params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } };
const PACK = {
  gzip: (bytes) => zlib.gzipSync(bytes),
  zip: (bytes) => zlib.deflateRawSync(bytes),
  zstd: (bytes) => zlib.zstdCompressSync(bytes, CHECKED),
};

async function unpacked(codec, ...chunks) {
  return concat(
    ...await Array.fromAsync(decode(ReadableStream.from(chunks), codec)),
  );
}

for (const [codec, pack] of Object.entries(PACK)) {
  Deno.test(`${codec} is unpacked in chunks, and refused if cut off`, async () => {
    for (const bytes of [TEXT, new Uint8Array(3e6), encode("a"), encode("")]) {
      deepStrictEqual(await unpacked(codec, pack(bytes)), bytes);
    }
    const packed = pack(TEXT), start = packed.subarray(0, 5000);
    deepStrictEqual(await unpacked(codec, start, packed.subarray(5000)), TEXT);
    await rejects(unpacked(codec, start), /end of file|EOF/);
  });
}

Deno.test("gzip reads on through members, wherever the chunks end", async () => {
  const both = concat(
    PACK.gzip(encode("ab")),
    PACK.gzip(encode("cd")),
    new Uint8Array(3),
  );
  for (let at = 0; at <= both.length; at++) {
    deepStrictEqual(
      await unpacked("gzip", both.subarray(0, at), both.subarray(at)),
      encode("abcd"),
    );
  }
});

Deno.test("a wrong checksum is refused", async () => {
  for (const [codec, back] of [["gzip", 8], ["zstd", 4]]) {
    const packed = PACK[codec](TEXT);
    packed[packed.length - back] ^= 1;
    await rejects(unpacked(codec, packed), /check/);
  }
});

Deno.test("a zstd window that would be misread is refused by name", async () => {
  const header = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, 17 << 3, 1, 0, 0);
  await rejects(unpacked("zstd", header), {
    code: "UNSUPPORTED_INPUT",
    message: /--long/,
  });
});

Deno.test("a page is unpacked at once, up to its declared size", () => {
  const packers = {
    gunzipSync: PACK.gzip,
    zstdDecompressSync: zlib.zstdCompressSync,
  };
  const page = TEXT.slice(0, 20_000);
  for (const [name, pack] of Object.entries(packers)) {
    const packed = pack(page),
      unpack = (bytes, maxOutputLength) =>
        ours[name](bytes, { maxOutputLength });
    deepStrictEqual(unpack(packed, page.length), page);
    throws(() => unpack(packed, page.length - 1), Error, name);
    throws(() => unpack(packed.subarray(0, 900), page.length), Error, name);
  }
  strictEqual(
    ours.crc32(page, ours.crc32(TEXT)),
    zlib.crc32(concat(TEXT, page)),
  );
});
