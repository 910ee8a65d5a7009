import { deepStrictEqual, match, strictEqual } from "node:assert";
import {
  readBytes,
  recordsOf,
  workbook,
  workbookFixture,
  zip,
} from "../support/formats.ts";
import { refuses } from "../support/inputs.ts";

const NAMES = ["name", "x", "day", "moment", "clock", "span", "ok", "y"];
const RECORDS = [
  [
    "a & <b>",
    1.5,
    "2024-02-29",
    "2024-01-05T13:30:15",
    "06:05:00",
    "36:00:00",
    true,
    10,
  ],
  [
    "é\n_x",
    -2,
    "1999-12-31",
    "2024-01-06T00:00:01",
    "23:59:59",
    "00:01:00",
    false,
    20,
  ],
  [null, 3e-7, null, null, null, null, null, 30],
].map((cells) => Object.fromEntries(cells.map((cell, i) => [NAMES[i], cell])));

const numbers = (...values) =>
  `<x:row>${
    values.map((it) => `<x:c><x:v>${it}</x:v></x:c>`).join("")
  }</x:row>`;

Deno.test("a sheet gives the same table whoever wrote it, and times are no features", async () => {
  for (const name of ["openpyxl", "xlsxwriter", "inline_1904"]) {
    const bytes = workbookFixture(name);
    deepStrictEqual(await recordsOf(bytes), RECORDS, name);
    deepStrictEqual((await readBytes(bytes)).names, ["x", "y"]);
  }
});

Deno.test("a title and other sheets are passed over with a warning", async () => {
  const bytes = workbookFixture("xlsxwriter");
  const { warnings, lastLocation } = await readBytes(bytes);
  match(warnings.join("\n"), /only "Data" is read.*\n.*read from row 3 /);
  strictEqual(lastLocation, "row 8 of in");
  strictEqual((await readBytes(bytes, { header: 3 })).warnings.length, 1);
});

Deno.test("pandas' row index and numbered columns are recognised", async () => {
  const { names, rows } = await readBytes(workbookFixture("pandas"));
  deepStrictEqual([names, rows], [["0", "1"], [[0.5, 1.5], [2.5, 3.5]]]);
});

Deno.test("a formula without a value, and an error, are missing values", async () => {
  const { rows, warnings } = await readBytes(workbookFixture("uncalculated"));
  deepStrictEqual(rows, [[1, NaN], [2, NaN], [3, 4]]);
  match(warnings.join(), /formula in row 2 .*never/);
});

Deno.test("prefixes, escapes, phonetic runs and cells without references are read", async () => {
  const strings =
    "<si><r><t>a</t></r><r><t>_x0042_</t></r><rPh><t>no</t></rPh></si>";
  const header =
    '<x:row><x:c t="s"><x:v>0</x:v></x:c><x:c t="str"><x:v>c</x:v></x:c></x:row>';
  const body = Array.from({ length: 2500 }, (_, i) => numbers(i / 2, 1)).join(
    "",
  );
  const { names, rows } = await readBytes(workbook(header + body, strings));
  deepStrictEqual([names, rows.length, rows[2499]], [["aB", "c"], 2500, [
    1249.5,
    1,
  ]]);
});

Deno.test("damaged workbooks and other archives are refused", async () => {
  const bytes = workbook(numbers(1.5, 2) + numbers(3, 4));
  await refuses(
    readBytes(bytes.subarray(0, -30)),
    "MALFORMED_INPUT",
    /cut off/,
  );
  const digit = new TextDecoder("latin1").decode(bytes).indexOf("1.5");
  await refuses(
    readBytes(bytes.with(digit, 50)),
    "MALFORMED_INPUT",
    /part "xl\/S.xml"/,
  );
  await refuses(
    readBytes(workbook('<row><c r="ZZZZZZ1"><v>1</v></c></row>')),
    "MALFORMED_INPUT",
    /Row 1 /,
  );
  await refuses(
    readBytes(zip({ "a.csv": "a\n1\n" })),
    "UNSUPPORTED_INPUT",
    /other than an \.xlsx/,
  );
});
