import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { gzipSync } from "node:zlib";
import {
  concat,
  pythonTest,
  readFile,
  readPaths,
  refuses,
  tempFolder,
} from "../support/inputs.ts";

const ROWS = 20_000;

/** The values of each numeric column, in a row whose number ends in `v`. */
function expectedRow(v: number, hasRareTypes: boolean) {
  const pair = [v, v + 0.5];
  const negative = 0 - v;
  return [
    ...[negative, negative, negative, negative, v, v, v, v],
    ...[
      v / 4,
      v === 7 ? NaN : v / 4,
      negative / 100,
      ...pair,
      ...pair,
      ...pair,
    ],
    ...hasRareTypes ? [v / 4, v / 4, negative / 100] : [],
  ];
}

pythonTest("files from Python's data tools read alike", async (t, python) => {
  using folder = tempFolder();
  python(`${import.meta.dirname}/../formats/write_samples.py`, folder.path);
  const files = [...Deno.readDirSync(folder.path)].filter((e) => e.isFile);
  ok(files.length >= 20);
  for (const { name } of files) {
    await t.step(name, async () => {
      const { rows, warnings } = await readPaths([`${folder.path}/${name}`]);
      deepStrictEqual([rows.length, warnings], [ROWS, []]);
      rows.forEach((row, i) => {
        const expected = expectedRow(i % 100, name.startsWith("pyarrow"));
        strictEqual(row.join(), expected.join());
      });
    });
  }

  await t.step("dictionaries that grow or are replaced", async () => {
    for (const [name, last] of [["delta", 5], ["replaced", 4]] as const) {
      const { rows } = await readPaths([`${folder.path}/dictionaries/${name}`]);
      deepStrictEqual(rows.flat(), [6, 5, 7, last]);
    }
  });

  await t.step("Parquet that is packed, cut, joined or damaged", async () => {
    const bytes = Deno.readFileSync(`${folder.path}/pyarrow-parquet-snappy`);
    const columns = ["u8"];
    strictEqual(
      (await readFile(gzipSync(bytes), { columns })).rows.length,
      ROWS,
    );
    await refuses(
      readFile(bytes.subarray(0, -9)),
      "MALFORMED_INPUT",
      /cut off/,
    );
    await refuses(readFile(concat(bytes, bytes)), "MALFORMED_INPUT", /joined/);
    // The first column is text, so that damage to it matters only if it is read.
    const harmless = bytes.slice().fill(255, 4, 200);
    strictEqual((await readFile(harmless, { columns })).rows.length, ROWS);
    const harmful = bytes.slice().fill(255, 4, bytes.length >> 1);
    await refuses(readFile(harmful), "MALFORMED_INPUT", /row group at row 1 /);
  });
});
