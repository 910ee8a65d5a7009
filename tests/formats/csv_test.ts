import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { ByteReader } from "../../src/formats/bytes/byte_reader.ts";
import { csvFrames } from "../../src/formats/csv/csv_frames.ts";
import {
  MAX_COLUMNS,
  MAX_LINE_BYTES,
} from "../../src/formats/frames/limits.ts";
import {
  concat,
  encode,
  readFile,
  readFiles,
  refuses,
  sharedDataTest,
} from "../support/inputs.ts";

const CLEAN = "x,größe,city\n1.5,1200,Ulm\n-2,34567.25,Pau\n0.125,8,Åre\n";
const ROWS = [[1.5, 1200], [-2, 34567.25], [0.125, 8]];
const GERMAN = "x;größe;city\n1,5;1.200;Ulm\n-2;34.567,25;Pau\n0,125;8;Åre\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const SAME_AS_CLEAN: Record<string, string | Uint8Array> = {
  "nothing unusual": CLEAN,
  "a byte-order mark": `\ufeff${CLEAN}`,
  "UTF-16": utf16(`\ufeff${CLEAN}`),
  "big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
  "UTF-16 without a mark": utf16(CLEAN),
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "mixed line ends": CLEAN.replace("\n", "\r\n").replace("Pau\n", "Pau\r"),
  "no final line end": CLEAN.trimEnd(),
  "semicolons": CLEAN.replaceAll(",", ";"),
  "tabs": CLEAN.replaceAll(",", "\t"),
  "bars": CLEAN.replaceAll(",", "|"),
  "runs of spaces": CLEAN.replaceAll(",", "   "),
  "a sep= line": `sep=;\n${GERMAN}`,
  "decimal commas and thousands points": GERMAN,
  "thousands spaces": GERMAN.replaceAll(".", "\u202f"),
  "thousands apostrophes": CLEAN.replace("34567", "34'567"),
  "thousands commas": CLEAN.replace("1200", '"1,200"'),
  "quotes everywhere": CLEAN.replace(/[^,\n]+/g, '"$&"'),
  "padding": CLEAN.replace(/[^,\n]+/g, " $&\t"),
  "padded quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
  "delimiters and breaks in quotes": CLEAN.replace("Ulm", '"U,""l\n;m"'),
  "a quote within a field": CLEAN.replace("Ulm", '5" disk'),
  "blank rows": `\n\n${CLEAN.replace("Ulm\n", "Ulm\n\n  \n,,\n")},,\n`,
  "a delimiter ending each line": CLEAN.replaceAll("\n", ",\n"),
  "a delimiter ending each data line": CLEAN.replace(/[mue]\n/g, ",\n"),
  "a delimiter ending the header": CLEAN.replace("\n", ",\n"),
  "a pandas index": ",x,größe\n0,1.5,1200\n1,-2,34567.25\n2,0.125,8\n",
  "a resaved pandas index":
    "Unnamed: 0,x,größe\n0,1.5,1200\n1,-2,34567.25\n2,0.125,8\n",
  "R's row names": '"x","größe"\n"1",1.5,1200\n"2",-2,34567.25\n"3",0.125,8\n',
  "other spellings": "x,größe\n+15e-1,１２００\n(2),3.456725E4\n.125,8.\n",
  "currency": CLEAN.replace(/,(?=\d)/g, ",$"),
  "gzip": gzipSync(CLEAN),
  "gzip in two members": concat(
    gzipSync(CLEAN.slice(0, 20)),
    gzipSync(CLEAN.slice(20)),
  ),
};

for (const [name, content] of Object.entries(SAME_AS_CLEAN)) {
  Deno.test(`CSV with ${name} reads as the clean file`, async () => {
    const { names, rows, warnings } = await readFile(content);
    deepStrictEqual({ names, rows, warnings }, {
      names: ["x", "größe"],
      rows: ROWS,
      warnings: [],
    });
  });
}

Deno.test("CSV in Windows-1252 is read, with a warning", async () => {
  const { names, rows, warnings } = await readFile(
    Buffer.from(CLEAN, "latin1"),
  );
  deepStrictEqual([names, rows], [["x", "größe"], ROWS]);
  match(warnings.join(), /Windows-1252/);
});

Deno.test("text above the header is skipped, with a warning", async () => {
  const titles = [
    "Sales report\n\n",
    "Sales report,,\n,,\n",
    "Sales, by city\n",
    "Source,shop\nRows,3\n\n",
    "# made by a program\n# version 2\n",
    "Measures,,Place\n",
  ];
  for (const title of titles) {
    const { names, rows, warnings } = await readFile(title + CLEAN);
    deepStrictEqual([names, rows], [["x", "größe"], ROWS], title);
    match(warnings.join(), /text above it is skipped/);
  }
});

Deno.test("a last row of totals gets a warning", async () => {
  const csv = await readFile("shop,x\na,1\nb,2\nTotal,3\n");
  const json = await readFile('{"shop":"a","x":1}\n{"shop":"Sum:","x":1}');
  match(csv.warnings.join(), /line 4 .*totals/);
  match(json.warnings.join(), /line 2 .*totals/);
});

Deno.test("a file without a header keeps its first row", async () => {
  const { names, rows, warnings } = await readFile(CLEAN.replace(/.*\n/, ""));
  deepStrictEqual([names, rows], [["x1", "x2"], ROWS]);
  match(warnings.join(), /No header/);
  deepStrictEqual((await readFile("1,\n2,3\n4,5\n")).rows[0], [1, NaN]);
  deepStrictEqual((await readFile("7\n")).rows, [[7]]);
});

Deno.test("years and pandas' default names are a header", async () => {
  const years = await readFile("land,2019,2020\nA,1,2\nB,3,4\n");
  deepStrictEqual(years.names, ["2019", "2020"]);
  deepStrictEqual((await readFile("0,1\n0.5,2\n")).rows, [[0.5, 2]]);
  deepStrictEqual((await readFile(",0,1\n0,5,2\n1,3,4\n")).names, ["0", "1"]);
});

Deno.test("a first line that may be names or data needs the option", async () => {
  for (const text of ["0,1\n5,2\n3,4\n", "oops,1.5\n5,2\n3,4\n"]) {
    await refuses(readFile(text), "AMBIGUOUS_INPUT", /Line 1 .*--header/);
    strictEqual((await readFile(text, { header: 1 })).rows.length, 2);
  }
  const all = await readFile("0,1\n5,2\n", { header: "none" });
  deepStrictEqual([all.rows, all.warnings], [[[0, 1], [5, 2]], []]);
  const late = await readFile("a,b\nc,d\n1,2\n", { header: 2 });
  deepStrictEqual(late.names, ["c", "d"]);
  await refuses(readFile(CLEAN, { header: 9 }), "INVALID_OPTION", /line 9/);
});

Deno.test("one named column may have decimal commas", async () => {
  deepStrictEqual((await readFile("x\n1,5\n2,25\n")).rows, [[1.5], [2.25]]);
  deepStrictEqual((await readFile('x\n1\n""\n2\n')).rows, [[1], [NaN], [2]]);
});

Deno.test("a number that reads two ways needs the option", async () => {
  for (const text of ['a,b\n"1,234",5\n', "a;b\n1.234;5\n"]) {
    await refuses(readFile(text), "AMBIGUOUS_INPUT", /line 2 .*--decimal/);
    const values = [];
    for (const decimal of [".", ","] as const) {
      values.push((await readFile(text, { decimal })).rows[0][0]);
    }
    deepStrictEqual(values.sort(), [1.234, 1234]);
  }
  deepStrictEqual((await readFile("a,b\n1.234,5\n")).rows, [[1.234, 5]]);
});

Deno.test("spaces that may group thousands need the option", async () => {
  const text = "net sum\n1 200\n3 400\n";
  await refuses(readFile(text), "AMBIGUOUS_INPUT", /--delimiter/);
  deepStrictEqual((await readFile(text, { delimiter: " " })).rows[0], [1, 200]);
  deepStrictEqual((await readFile(text, { delimiter: "\t" })).rows[0], [1200]);
  deepStrictEqual((await readFile(text.slice(4))).rows[0], [1200]);
});

Deno.test("a column may not switch its decimal mark or unit", async () => {
  await refuses(readFile("a;b\n1,5;1\n2.5;1\n"), "INVALID_VALUE", /line 3/);
  await refuses(
    readFile("a,b\n5%,1\n0.2,1\n"),
    "INVALID_VALUE",
    /line 3.*unit/,
  );
  const late = `a;b\n${"1;1\n".repeat(2000)}2,5;1\n1.234;1\n`;
  deepStrictEqual((await readFile(late)).rows.slice(-2), [[2.5, 1], [1234, 1]]);
});

Deno.test("the usual spellings of a missing value are NaN", async () => {
  const spellings = [
    "",
    "NA",
    "n/a",
    "NaN",
    "NULL",
    "None",
    "-",
    "?",
    "\\N",
    "#N/A",
    "#DIV/0!",
  ];
  const lines = [...spellings, "-inf", "2"].map((text) => `${text},1\n`);
  const { rows } = await readFile(`a,b\n${lines.join("")}`);
  deepStrictEqual(rows.map(([a]) => a), [
    ...spellings.map(() => NaN),
    -Infinity,
    2,
  ]);
});

Deno.test("a stray word is an error with its line, wherever it is", async () => {
  for (const before of [0, 5, 300_000]) {
    const text = `a,b\n${"1,2\n".repeat(before)}3,oops\n4,5\n6,7\n`;
    const message = new RegExp(`line ${before + 2} .*"oops" in column "b"`);
    await refuses(readFile(text), "INVALID_VALUE", message);
  }
  for (const word of ["0x10", "1_000", "1e", "1.2.3", "--1", "10²", "1 2"]) {
    await refuses(
      readFile(`a,b\n1,2\n3,${word}\n4,5\n`),
      "INVALID_VALUE",
      /line 3/,
    );
  }
});

Deno.test("lines are counted through quotes, blanks and windows", async () => {
  const block = '1,"two\r\nlines"\r\n\r\n';
  const { rows, lastLocation } = await readFile(
    `a,b\r\n${block.repeat(150_000)}`,
  );
  strictEqual(rows.length, 150_000);
  match(lastLocation, /^line 449999 of /);
});

Deno.test("a row of the wrong length is an error", async () => {
  for (const row of ["3", "3,4,5"]) {
    await refuses(
      readFile(`a,b\n1,2\n${row}\n6,7\n`),
      "MALFORMED_INPUT",
      /Line 3/,
    );
  }
  const unquoted = "a,b\n1,5,2\n7,5,3\n9,5,4\n";
  await refuses(readFile(unquoted), "MALFORMED_INPUT", /Line 2.*3 fields/);
});

Deno.test("a stray quote never swallows rows", async () => {
  for (const text of ['a,b\n1,x\n2,"y\n3,z\n', 'a,b\n1,x\n2,"y\n3,"z\n4,w\n']) {
    await refuses(readFile(text), "MALFORMED_INPUT", /quote opens in line 3 /);
  }
});

Deno.test("numbers that start late are not overlooked", async () => {
  const text = `a,b\n${"1,NA\n".repeat(300_000)}2,3\n`;
  await refuses(readFile(text), "SCHEMA_CHANGED", /"b".*--columns/);
  const { rows } = await readFile(text, { columns: ["b"] });
  deepStrictEqual(rows.slice(-2), [[NaN], [3]]);
});

Deno.test("several files are matched by name, in any format", async () => {
  const files = ["a,b\n1,2\n", "b;a\n4;3\n", "a,b\n", '{"b":6,"a":5}\n'];
  const { rows, warnings } = await readFiles(files);
  deepStrictEqual(rows, [[1, 2], [3, 4], [5, 6]]);
  match(warnings.join(), /no rows in .*in2/);
  for (const other of ["a,c\n1,2\n", "a,b,c\n1,2,3\n"]) {
    await refuses(readFiles([files[0], other]), "SCHEMA_CHANGED", /in1/);
  }
});

Deno.test("damaged gzip and foreign formats are refused", async () => {
  const cut = gzipSync(CLEAN).subarray(0, -5);
  await refuses(readFile(cut), "MALFORMED_INPUT", /gzip/);
  await refuses(readFile("PK\x03\x04rest"), "UNSUPPORTED_INPUT", /workbook/);
  const noise = Uint8Array.from({ length: 600 }, (_, i) => (i * 37 + 5) % 251);
  await refuses(readFile(noise), "UNSUPPORTED_INPUT", /unknown format/);
});

Deno.test("endless lines are refused at the limits", async () => {
  let served = 0;
  const endless = new ByteReader((target) => {
    served += target.fill(49).length;
    return Promise.resolve(target.length);
  });
  const frames = csvFrames(endless, "it", {}, { warn() {} });
  await refuses(frames.next(), "LIMIT_EXCEEDED", /Line 1 of it/);
  ok(served <= MAX_LINE_BYTES);
  const wide = readFile("1,".repeat(MAX_COLUMNS + 1), { delimiter: "," });
  await refuses(wide, "LIMIT_EXCEEDED", /number of fields/);
});

Deno.test("lines longer than the window are read", async () => {
  const { rows } = await readFile(`a,b\n1,${"x".repeat(3e6)}\n2,y\n`);
  deepStrictEqual(rows, [[1], [2]]);
});

async function readCells(bytes: Uint8Array, step: number) {
  const parts = [];
  for (let i = 0; i < bytes.length; i += step) {
    parts.push(bytes.slice(i, i + step));
  }
  const reader = ByteReader.from(ReadableStream.from(parts));
  const records = [];
  for await (const frame of csvFrames(reader, "it", {}, { warn() {} })) {
    for (let row = 0; row < frame.rows; row++) {
      const cells = frame.columns.map((
        { name },
        i,
      ) => [name, frame.cell(row, i)]);
      records.push(Object.fromEntries(cells));
    }
  }
  return records;
}

Deno.test("cells keep their text, however the bytes arrive", async () => {
  const bytes = encode('n,s\r\n007,"é ""q""\r\n"\r\n1.50, b\r\n');
  for (const step of [1, 2, 1000]) {
    deepStrictEqual(await readCells(bytes, step), [
      { n: "007", s: 'é "q"\r\n' },
      { n: "1.50", s: " b" },
    ]);
  }
});

sharedDataTest("csv-spectrum reads as expected", "csv", async (path) => {
  const files = [...Deno.readDirSync(`${path}/csvs`)];
  ok(files.length > 0);
  for (const { name } of files) {
    const json = `${path}/json/${name.replace(".csv", ".json")}`;
    const text = Deno.readTextFileSync(`${path}/csvs/${name}`);
    // Copies that went through git may have lost their CRs.
    const saved = name.includes("crlf") ? text.replace(/\r?\n/g, "\r\n") : text;
    const expected = JSON.parse(Deno.readTextFileSync(json));
    deepStrictEqual(await readCells(encode(saved), 7), expected, name);
  }
});

Deno.test("two stray quotes do not make one field of the rows between", async () => {
  const text = 'a,size,b\n1,x,2\n3,"y,4\n5,z,6\n\n7,9",8\n9,w,1\n';
  await refuses(readFile(text), "MALFORMED_INPUT", /quote in line 3 /);
  for (const delimiter of ["\t", " "]) {
    for (
      const loose of [text, text.replace('9"', "9"), text.replace('9"', '"9')]
    ) {
      const { rows, warnings } = await readFile(
        loose.replaceAll(",", delimiter),
      );
      deepStrictEqual(rows, [[1, 2], [3, 4], [5, 6], [7, 8], [9, 1]]);
      match(warnings.join(), /quote in line 3 .*ordinary/);
    }
  }
  const doubtful = await readFile('a,b\n1,"so\n10,000 came"\n2,x\n');
  deepStrictEqual(doubtful.rows, [[1], [2]]);
  match(doubtful.warnings.join(), /quote in line 2 .*look like rows/);
  const prose = await readFile('a,b\n1,"so\nthen, yes\nno, never"\n2,x\n');
  deepStrictEqual([prose.rows, prose.warnings], [[[1], [2]], []]);
});

Deno.test("too many columns are refused by their limit", async () => {
  const text = `${"a,".repeat(MAX_COLUMNS)}a\n${"1,".repeat(MAX_COLUMNS)}1\n`;
  await refuses(
    readFile(text),
    "LIMIT_EXCEEDED",
    /line 1 of .*limit of 262144/,
  );
});

Deno.test("a row of units under the header is named", async () => {
  const text = "who,height,share\n,cm,%\nAl,170,5\nBo,180,6\n";
  await refuses(readFile(text), "INVALID_VALUE", /line 2 .*units.*--header/);
  strictEqual((await readFile(text, { header: 2 })).rows.length, 2);
});
