// Damaged input must end in a result or a typed error, in little memory.
import { ok } from "node:assert";
import { zstdCompressSync } from "node:zlib";
import { DualmeansError } from "../../src/base/errors.ts";
import { seededRandom } from "../../src/base/random.ts";
import {
  npy,
  readBytes,
  recordsOf,
  vecs,
  workbook,
  workbookFixture,
} from "../support/formats.ts";
import { concat, encode } from "../support/inputs.ts";

const ROUNDS = Number(Deno.env.get("DUALMEANS_MUTATIONS") ?? 80);
const MAX_BUFFER_BYTES = 64 * 1024 * 1024;

const SPLICES = [
  ..."\"\\[]{},:#<>()' \n\0",
  "999999999",
  "-1",
  "1e999",
  "null",
  "{}",
  "[]",
]
  .map(encode).concat([
    Uint8Array.of(255, 255, 255, 127),
    Uint8Array.of(240, 255, 255, 255),
  ]);

function mutate(bytes, random) {
  const below = (end) => Math.floor(random() * end);
  const at = below(bytes.length), splice = SPLICES[below(SPLICES.length)];
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const changed = [
    () => before,
    () =>
      concat(
        before,
        Uint8Array.of(after[0] ^ 1 << below(8)),
        after.subarray(1),
      ),
    () => concat(before, splice, after),
    () => concat(before, splice, after.subarray(splice.length)),
    () => concat(before, after.subarray(1 + below(8))),
    () => concat(before, bytes.subarray(below(bytes.length))),
  ][below(6)]();
  return random() < 0.3 ? mutate(changed, random) : changed;
}

const VALUES = Float32Array.of(1, 2, 3, 4, 5, 6);
const FEATURE =
  '{"type":"Feature","properties":{"a":1},"geometry":{"type":"Point","coordinates":[1,2]}}';
const SHEET =
  '<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="2"><c r="A2" s="1"><f>1</f><v>1.5</v></c><c t="b"><v>1</v></c></row>';

/** Each sample, and what wraps it after the damage, so that no checksum hides that. */
const SAMPLES = {
  "a.npy": [npy("'<f4'", [2, 3], VALUES)],
  "fortran.npy": [npy("'>i2'", [2, 3, 2], VALUES, "True")],
  "records.npy": [
    npy("[('a', '<f4', (2,)), ('s', '<U2'), ('t', '<M8[s]')]", [1], VALUES),
  ],
  "a.fvecs": [vecs([[1, 2], [3, 4], [5, 6]])],
  "a.vec": ['3 2\n" 1 2\n, 3 4\na b 5 6\n'],
  "glove.txt": ['the 1 2\n" 3 4\nof 5 6\n'],
  "a.svm": ["1 qid:1 1:0.5 3:2 # a\n-1 qid:2 2:1e3\n0 1:1\n"],
  "a.csv.zst": [
    concat(
      zstdCompressSync(`a,b\n${"1,2\n".repeat(40)}`),
      zstdCompressSync("3,4\n"),
    ),
  ],
  "a.xlsx": [workbookFixture("openpyxl")],
  "stored.xlsx": [workbook(SHEET, "<si><t>a</t></si>")],
  "sheet.xlsx": [SHEET, (rows) => workbook(rows, "<si><t>a</t></si>")],
  "array.json": ['[{"a":1,"v":[1,2]},\n{"a":NaN,"v":[3,4],"s":"\\""}]'],
  "columns.json": ['{"a":{"0":1,"1":2},"b":{"0":3,"1":4}}'],
  "index.json": ['{"0":{"a":1,"b":2},"1":{"a":3,"b":4}}'],
  "lists.json": ['{"a":[1,2],"b":[[3],[4]]}'],
  "split.json": ['{"columns":["a","b"],"index":[0,1],"data":[[1,2],[3,4]]}'],
  "table.json": [
    '{"schema":{"fields":[{"name":"a"}],"primaryKey":["i"]},"data":[{"i":0,"a":1}]}',
  ],
  "a.geojson": [
    `{"type":"FeatureCollection","features":[${FEATURE},${FEATURE}]}`,
  ],
  "a.geojsons": [`\x1e${FEATURE}\n\x1e${FEATURE}\n`],
};

/** Notes the largest buffer of bytes or floats that is made, until disposed of. */
function watchBuffers() {
  const originals = { Uint8Array, Float32Array, Float64Array };
  const watch = {
    largest: 0,
    [Symbol.dispose]: () => Object.assign(globalThis, originals),
  };
  for (const [name, Type] of Object.entries(originals)) {
    globalThis[name] = new Proxy(Type, {
      construct(_, args, newTarget) {
        const array = Reflect.construct(
          Type,
          args,
          newTarget === globalThis[name] ? Type : newTarget,
        );
        watch.largest = Math.max(watch.largest, array.byteLength);
        return array;
      },
    });
  }
  return watch;
}

for (
  const [name, [sample, wrap = (bytes) => bytes]] of Object.entries(SAMPLES)
) {
  Deno.test(`a damaged ${name} gives a result or a typed error`, async () => {
    const bytes = typeof sample === "string" ? encode(sample) : sample;
    ok((await readBytes(wrap(bytes), { name })).rows.length > 0);
    using watch = watchBuffers();
    let refusals = 0;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const damaged = wrap(mutate(bytes, seededRandom(seed)));
      await (seed % 2 ? readBytes : recordsOf)(damaged, { name }).catch(
        (cause) => {
          if (cause instanceof DualmeansError) return refusals++;
          throw new Error(`Seed ${seed} gives an untyped error`, { cause });
        },
      );
    }
    ok(refusals > 0);
    ok(watch.largest <= MAX_BUFFER_BYTES, `a buffer of ${watch.largest} bytes`);
  });
}
