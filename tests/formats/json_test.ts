import { deepStrictEqual, match } from "node:assert";
import { gzipSync } from "node:zlib";
import { concat, encode, readFile, refuses } from "../support/inputs.ts";

const LINES = '{"a":1,"s":"NaN x","v":[2,3]}\n{"v":[5,6],"a":4,"s":"y"}\n';

Deno.test("JSON is read as lines or as one array, however it is saved", async () => {
  const array = `[\n${LINES.replace("\n", ",\n")}]`;
  const windows = `\ufeff${LINES.replaceAll("\n", "\r\n\r\n")}`;
  const quoted = LINES.replace("4", '"4"').trimEnd();
  for (const content of [LINES, array, windows, quoted, gzipSync(LINES)]) {
    const { names, rows } = await readFile(content);
    deepStrictEqual([names, rows], [["a", "v"], [[1, 2, 3], [4, 5, 6]]]);
  }
  deepStrictEqual((await readFile("[1,2]\n[3,4]\n")).rows, [[1, 2], [3, 4]]);
});

Deno.test("null, absent keys and Python's NaN are missing values", async () => {
  const text = '{"a":1}\n{"a":null}\n{}\n{"a":NaN}\n{"a":-Infinity}\n';
  deepStrictEqual((await readFile(text)).rows.flat(), [
    1,
    NaN,
    NaN,
    NaN,
    -Infinity,
  ]);
});

Deno.test("a bad JSON line is an error with its number", async () => {
  await refuses(readFile(`${LINES}\n{"a":`), "MALFORMED_INPUT", /Line 4 /);
  await refuses(
    readFile(`# note\n${LINES}`),
    "MALFORMED_INPUT",
    /Line 1 .*JSON/,
  );
  await refuses(readFile(`${LINES}7\n`), "MALFORMED_INPUT", /line 3 /i);
  await refuses(
    readFile(`${LINES}{"a":true}\n`),
    "INVALID_VALUE",
    /line 3 .*true/,
  );
  await refuses(
    readFile(`${LINES}{"v":[1]}\n`),
    "INVALID_VALUE",
    /line 3 .*not 2/,
  );
});

Deno.test("a numeric key that first appears late is an error", async () => {
  const start = '{"a":1}\n'.repeat(150_000);
  await refuses(readFile(`${start}{"a":1,"b":2}`), "SCHEMA_CHANGED", /"b"/);
  const { lastLocation } = await readFile(`${start}{"a":1,"b":"text"}`);
  match(lastLocation, /^line 150001 /);
});

Deno.test("a stray byte leaves the keys of other lines intact", async () => {
  const stray = concat(encode('{"s":"'), Uint8Array.of(0xe9), encode('"}\r\n'));
  const { names, rows } = await readFile(concat(stray, encode('{"é":1}')));
  deepStrictEqual([names, rows], [["é"], [[NaN], [1]]]);
});
