import { deepStrictEqual, match } from "node:assert";
import { readBytes, recordsOf } from "../support/formats.ts";
import { readFile, readFiles, refuses } from "../support/inputs.ts";

const TOKENS = [
  ",",
  '"',
  "the",
  "1990",
  '"x"',
  ". . .",
  "a\u00a0b",
  "\u0085",
  '"',
  "#",
  "NA",
  "a\tb",
  "of",
  "to",
];
const VECTORS = TOKENS.map((_, i) => [i + 0.5, -i - 1, 1e-7]);
const GLOVE = TOKENS.map((token, i) => `${token} ${VECTORS[i].join(" ")}\n`)
  .join("");

Deno.test("word vectors keep every row and token, with a count line or without", async () => {
  const word2vec = `${TOKENS.length} 3\n${GLOVE}`.replaceAll("\n", " \r\n");
  for (const text of [GLOVE, word2vec]) {
    for (const options of [{}, { header: "none" }, { delimiter: " " }]) {
      const { names, rows } = await readBytes(text, options);
      deepStrictEqual([names, rows], [["x2", "x3", "x4"], VECTORS]);
    }
    deepStrictEqual((await recordsOf(text)).map(({ x1 }) => x1), TOKENS);
  }
  deepStrictEqual((await readBytes(word2vec)).warnings, []);
});

Deno.test("a count line makes numbers tokens, and is compared with the rows", async () => {
  const { rows, warnings } = await readBytes("3 2\n7 0.5 1\nWindows 7 2 3\n");
  deepStrictEqual(rows, [[0.5, 1], [2, 3]]);
  match(warnings.join(), /declares 3 vectors, but the file holds 2/);
  deepStrictEqual((await readBytes("2 2\n7 0.5 1\n8 2 3\n")).rows, rows);
  for (const line of ["b 1.5", "b 1.5 2.5 3.5"]) {
    await refuses(
      readBytes(`3 2\na 1 2\n${line}\nc 1 2\n`),
      "MALFORMED_INPUT",
      /Line 3 /,
    );
  }
});

Deno.test("other tables between spaces keep their columns", async () => {
  for (
    const [text, names] of [
      ["1 2 3\n4 5 6\n", ["x1", "x2", "x3"]],
      ["3 2\n4 5\n6 7\n", ["x1", "x2"]],
      ["NA 2 3\n4 5 6\nNA 7 8\n", ["x1", "x2", "x3"]],
      ["name a b\np 1 2\nq 3 4\n", ["a", "b"]],
      ["name 2019 2020\np 1.5 2\nq 3 4\n", ["2019", "2020"]],
      ["p u 1 2 3\nq v 3 4 5\n", ["x3", "x4", "x5"]],
      ["1,2,Apollo 11 12\n3,4,Gemini 5 6\n", ["x1", "x2"]],
    ]
  ) deepStrictEqual((await readBytes(text)).names, names, text);
  const labels = await recordsOf('a 1 2\n"New York" 3 NA\nb  5  6\n');
  deepStrictEqual(labels.map(({ x1 }) => x1), ["a", "New York", "b"]);
});

const LIBSVM =
  "# made by hand\n+1 qid:7 1:0.5 3:-2 # doc a\n\n-1 qid:8\n2 qid:8 2:1e-30\t1:+4\n";

Deno.test("libsvm gives dense vectors, and its label counts only when named", async () => {
  const { names, rows, warnings, lastLocation } = await readBytes(LIBSVM);
  deepStrictEqual([names, warnings], [["features"], []]);
  deepStrictEqual(rows, [[0.5, 0, -2], [0, 0, 0], [4, 1e-30, 0]]);
  match(lastLocation, /^line 5 /);
  deepStrictEqual((await readBytes(LIBSVM, { columns: ["label"] })).rows, [
    [1],
    [-1],
    [2],
  ]);
  deepStrictEqual((await recordsOf(LIBSVM))[0], {
    label: 1,
    qid: 7,
    comment: "doc a",
    features: [0.5, 0, -2],
  });
  deepStrictEqual(
    (await recordsOf("1,2 1:1\n 2:1\n")).map(({ label }) => label),
    ["1,2", null],
  );
});

Deno.test("the range of libsvm's indices is that of the whole file", async () => {
  const start = `\ufeff${`1 1:1 #${"-".repeat(9000)}\n`.repeat(1000)}`;
  const { names, rows } = await readFile(`${start}1 0:5 3:7\n`);
  deepStrictEqual([names, rows[0], rows[1000]], [["features0"], [0, 1, 0, 0], [
    5,
    0,
    0,
    7,
  ]]);
});

Deno.test("later libsvm files take the first one's width, and the base that is named", async () => {
  deepStrictEqual((await readFiles(["1 3:1\n", "1 1:2\n"])).rows, [[0, 0, 1], [
    2,
    0,
    0,
  ]]);
  const zeroBased = await readFiles(["1 0:1 2:1\n", "1 1:2\n"], {
    columns: ["features0"],
  });
  deepStrictEqual(zeroBased.rows, [[1, 0, 1], [0, 2, 0]]);
  await refuses(
    readFiles(["1 1:2\n", "1 3:1\n"]),
    "INVALID_VALUE",
    /index 3.*ends at 1/,
  );
});

Deno.test("a bad line of libsvm is an error with its number", async () => {
  for (const line of ["1 2:x", "1 2:", "1 2", "1 2:1 2:1", "1 -2:1"]) {
    await refuses(readBytes(`${LIBSVM}${line}`), "MALFORMED_INPUT", /line 6 /);
  }
  await refuses(
    readBytes("1 4000000000:1\n"),
    "LIMIT_EXCEEDED",
    /index in line 1/,
  );
});
