import { deepStrictEqual, strictEqual } from "node:assert";
import { constants, gzipSync, zstdCompressSync } from "node:zlib";
import { seededRandom } from "../../src/base/random.ts";
import { npy, readBytes } from "../support/formats.ts";
import { concat, refuses } from "../support/inputs.ts";

const pack = (content) =>
  zstdCompressSync(content, { params: { [constants.ZSTD_c_checksumFlag]: 1 } });
const NOTE = Uint8Array.of(0x5e, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7);
const [FIRST, SECOND] = [pack("a,b\n1,2\n3,"), pack("4\n")];

Deno.test("zstd is read through all its frames, past skippable ones", async () => {
  const packed = concat(NOTE, FIRST, pack(""), NOTE, SECOND, NOTE);
  for (const content of [packed, gzipSync(packed)]) {
    deepStrictEqual((await readBytes(content)).rows, [[1, 2], [3, 4]]);
  }
  await refuses(readBytes(pack(pack(packed))), "LIMIT_EXCEEDED", /twice/);
});

Deno.test("zstd blocks of noise and of one repeated byte are followed", async () => {
  const random = seededRandom(1);
  const values = new Uint8Array(800_000).map((_, i) =>
    i < 400_000 ? 256 * random() : 0
  );
  const { rows } = await readBytes(pack(npy("'|u1'", [100, 8000], values)));
  strictEqual(rows.length, 100);
  deepStrictEqual(Uint8Array.from(rows.flat()), values);
});

Deno.test("zstd that is cut off anywhere in a frame, or changed, is an error", async () => {
  const whole = concat(FIRST, SECOND);
  for (let end = 4; end < whole.length; end++) {
    if (end === FIRST.length) continue;
    await refuses(
      readBytes(whole.subarray(0, end)),
      "MALFORMED_INPUT",
      /zstd .*cut off/,
    );
  }
  await refuses(
    readBytes(whole.with(12, whole[12] ^ 1)),
    "MALFORMED_INPUT",
    /checksum/,
  );
  await refuses(
    readBytes(concat(whole, NOTE.subarray(0, 9))),
    "MALFORMED_INPUT",
    /cut off/,
  );
});
