import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { gzipSync } from "node:zlib";
import {
  framesOf,
  npy,
  readBytes,
  recordsOf,
  vecs,
  zip,
} from "../support/formats.ts";
import {
  concat,
  pythonTest,
  readFile,
  readPaths,
  refuses,
  tempFolder,
} from "../support/inputs.ts";

const ROWS = [[1, 2, 3], [4, 5, 6]];
const MATRIX = npy("'<f4'", [2, 3], Float32Array.from(ROWS.flat()));

const SAVE_ARRAYS = `
import sys, numpy as np
def save(name, array, version=None):
    with open(f"{sys.argv[1]}/{name}", "wb") as file:
        np.lib.format.write_array(file, array, version)
base = np.arange(24).reshape(2, 3, 4)
for code in "f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8".split():
    for end in "<>":
        for order in "CF":
            save(f"m{code}{ord(end)}{order}", base.astype(end + code, order=order))
for version in (2, 3):
    save(f"m{version}", base.reshape(2, 12), (version, 0))
fields = [("é'(,)", "U3"), ("名", "S2"), (("title", "x"), ">f8"), ("ok", "?"),
          ("v", "f4", (2,)), ("day", "M8[D]"), ("at", "M8[ns]"), ("span", "m8[s]")]
row = ("a😀", b"b", 1.5, True, (2, 3), "2024-02-29", "1969-12-31T23:59:59.5", 90)
save("records", np.array([row], np.dtype(fields, align=True)), (3, 0))
save("objects", np.array([[1], [2, 3]], object))
save("complex", np.ones((2, 2), complex))
`;

pythonTest("arrays are read as NumPy saves them", async (_, python) => {
  using folder = tempFolder();
  python("-c", SAVE_ARRAYS, folder.path);
  const read = (name) => Deno.readFileSync(`${folder.path}/${name}`);
  const names = [...Deno.readDirSync(folder.path)].map(({ name }) => name)
    .filter((name) => name[0] === "m");
  strictEqual(names.length, 46);
  const expected = [0, 12].map((from) =>
    Array.from({ length: 12 }, (_, i) => from + i)
  );
  for (const name of names) {
    deepStrictEqual((await readBytes(read(name))).rows, expected, name);
  }
  deepStrictEqual((await readBytes(read("records"))).names, ["x", "v"]);
  deepStrictEqual(await recordsOf(read("records")), [{
    "é'(,)": "a😀",
    "名": "b",
    x: 1.5,
    ok: true,
    v: [2, 3],
    day: "2024-02-29",
    at: "1969-12-31T23:59:59.500000000",
    span: "90 s",
  }]);
  await refuses(readBytes(read("objects")), "UNSUPPORTED_INPUT", /pickle/);
  await refuses(readBytes(read("complex")), "UNSUPPORTED_INPUT", /<c16/);
});

Deno.test("a matrix is one vector column that stays float32", async () => {
  for (const content of [MATRIX, gzipSync(MATRIX), vecs(ROWS)]) {
    const { names, rows, layout } = await readBytes(content);
    deepStrictEqual([names, rows, layout.fitsFloat32], [
      ["features"],
      ROWS,
      true,
    ]);
    for await (const frame of framesOf(content)) {
      ok(frame.numbers(0, 3) instanceof Float32Array);
      strictEqual(
        String((await frame.data(0)).type),
        "FixedSizeList[3]<Float32>",
      );
    }
  }
  deepStrictEqual(await recordsOf(npy("'<i2'", [2], Int16Array.of(-1, 7))), [{
    x1: -1,
  }, { x1: 7 }]);
});

Deno.test("arrays saved one after the other are one input, in either order", async () => {
  const columns = npy(
    "'<f4'",
    [2, 3],
    Float32Array.of(1, 4, 2, 5, 3, 6),
    "True",
  );
  const { rows, lastLocation } = await readFile(
    concat(MATRIX, columns, MATRIX),
  );
  deepStrictEqual(rows, [...ROWS, ...ROWS, ...ROWS]);
  ok(lastLocation.startsWith("row 6 "));
});

Deno.test("Fortran order is read across frames, from a file too large to hold", async () => {
  const [rows, width] = [70_000, 16];
  const values = new Float64Array(rows * width).map((_, i) => i);
  const read = await readFile(npy("'<f8'", [rows, width], values, "True"));
  strictEqual(read.rows.length, rows);
  ok(
    read.rows.every((row, r) =>
      row.every((value, c) => value === c * rows + r)
    ),
  );
});

Deno.test("cut-off arrays, pickles and archives are refused by name", async () => {
  const vast = npy("'<f4'", [1e15, 3], new Float32Array(3));
  for (
    const content of [MATRIX.subarray(0, -1), MATRIX.subarray(0, 20), vast]
  ) {
    await refuses(readBytes(content), "MALFORMED_INPUT", /cut off/);
  }
  await refuses(
    readBytes(concat(MATRIX, new Uint8Array(4))),
    "MALFORMED_INPUT",
    /more bytes/,
  );
  await refuses(
    readBytes(npy("'<f4'", [1, 1e9], new Float32Array(0))),
    "LIMIT_EXCEEDED",
    /65536/,
  );
  await refuses(
    readBytes(Uint8Array.of(0x80, 4, 0x95, 0)),
    "UNSUPPORTED_INPUT",
    /pickle/,
  );
  await refuses(
    readBytes(zip({ "a.npy": MATRIX })),
    "UNSUPPORTED_INPUT",
    /\.npz/,
  );
});

Deno.test("fvecs, ivecs and bvecs are told by name, or else by content", async () => {
  using folder = tempFolder();
  const rows = [[1, 200], [0, 7], [9, 9]];
  for (
    const [kind, Values] of Object.entries({
      f: Float32Array,
      i: Int32Array,
      b: Uint8Array,
    })
  ) {
    const bytes = vecs(rows, Values);
    const path = folder.write(`a.${kind}vecs.gz`, gzipSync(bytes));
    deepStrictEqual((await readPaths([path])).rows, rows);
    deepStrictEqual((await readBytes(bytes)).rows, rows);
  }
  const large = await readBytes(vecs([[2 ** 30]], Int32Array), {
    name: "a.ivecs",
  });
  deepStrictEqual(large.rows, [[2 ** 30]]);
  const name = "a.fvecs";
  await refuses(
    readBytes(vecs(ROWS).subarray(0, -1), { name }),
    "MALFORMED_INPUT",
    /Row 2 .*cut off/,
  );
  await refuses(
    readBytes(vecs([[1, 2], [3]]), { name }),
    "MALFORMED_INPUT",
    /Row 2 .*not 2/,
  );
});
