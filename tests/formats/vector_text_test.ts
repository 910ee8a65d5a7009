import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { rowsToBatches } from "../../mod.ts";
import { arrow } from "../../src/base/deps/arrow.ts";
import { output } from "../support/cli.ts";
import {
  readFile,
  readSource,
  refuses,
  tempFolder,
} from "../support/inputs.ts";

const VECTORS = [[1.5, 0, -2e-7], [0, 0, 4], [-1, 0.25, 3]];
const sparse = (v: number[]) => ({
  indices: v.flatMap((x, i) => x ? [i] : []),
  values: v.filter(Boolean),
});

const SPELLINGS: Record<string, (v: number[]) => string> = {
  "Python list": (v) => `[${v.join(", ")}]`,
  "numpy str": (v) => `[ ${v[0]}  ${v[1]}\n  ${v[2]} ]`,
  "numpy repr": (v) => `array([${v.join(",\n       ")}], dtype=float32)`,
  "list of numpy scalars": (v) => `[${v.map((x) => `np.float32(${x})`)}]`,
  "tensor of one row": (v) => `tensor([[${v}]], device='cuda:0')`,
  "Postgres array": (v) => `{${v}}`,
  "pgvector sparsevec": (v) =>
    `{${sparse(v).indices.map((i) => `${i + 1}:${v[i]}`)}}/3`,
  "tuple": (v) => `(${v.join(", ")})`,
  "R vector": (v) => `c(${v.join(", ")})`,
  "bare list": (v) => v.map((x) => x.toFixed(7)).join(" "),
  "Spark sparse text": (v) =>
    `(3,[${sparse(v).indices}],[${sparse(v).values}])`,
  "Float32Array as JSON": (v) => JSON.stringify({ ...v }),
  "Spark vector as JSON": (v) =>
    JSON.stringify(
      v[0] ? { type: 1, values: v } : { type: 0, size: 3, ...sparse(v) },
    ),
};

const quoted = (text: string) => `"${text.replaceAll('"', '""')}"`;
const jsonLines = (rows: object[]) =>
  rows.map((row) => JSON.stringify(row)).join("\n");
const textTable = (texts: (string | null)[], type: arrow.DataType) =>
  new arrow.Table({ v: arrow.vectorFromArray(texts, type) });

for (const [name, spell] of Object.entries(SPELLINGS)) {
  Deno.test(`a ${name} is a vector in every format`, async () => {
    const texts = VECTORS.map(spell), rows = texts.map((v) => ({ v }));
    const keyed = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const types = [new arrow.Utf8(), new arrow.LargeUtf8(), keyed];
    const results = await Promise.all([
      readFile(`doc,v\n${texts.map((v) => `a,${quoted(v)}\n`).join("")}`),
      readFile(jsonLines(rows)),
      readSource(rows),
      readSource(ReadableStream.from(rows).pipeThrough(rowsToBatches())),
      ...types.map((type) => readSource(textTable(texts, type))),
    ]);
    for (const { names, rows, warnings } of results) {
      deepStrictEqual([names, rows, warnings], [["v"], VECTORS, []]);
    }
  });
}

Deno.test("a vector beside numbers is left out, with a warning", async () => {
  const rows = VECTORS.map((v, stars) => ({ stars, v: `[${v}]` }));
  for (const source of [rows, arrow.tableFromJSON(rows)]) {
    const { names, warnings } = await readSource(source);
    deepStrictEqual(names, ["stars"]);
    match(warnings.join(), /"v" looks like a vector.*--columns/);
    const named = await readSource(source, { columns: ["v"] });
    deepStrictEqual([named.rows, named.warnings], [VECTORS, []]);
  }
});

Deno.test("lists of many lengths are no vectors, unless named", async () => {
  const rows = ["[1]", "[1,2]", "[1,2,3]"].map((tags, x) => ({ x, tags }));
  deepStrictEqual((await readSource(rows)).warnings, []);
  const named = readSource(rows, { columns: ["tags"] });
  await refuses(named, "INVALID_VALUE", /row 2 .*2 values, not 1/);
});

Deno.test("no delimiter cuts a vector that has no quotes", async () => {
  for (const delimiter of ["\t", ",", ";", "|", " "]) {
    for (const [open, comma, close] of ["[,]", "{,}", "(,)", "[ ]"]) {
      const text = VECTORS.map((v, i) =>
        `${7 * i}${delimiter}${open}${v.join(comma)}${close}\n`
      ).join("");
      for (const header of [undefined, "none"] as const) {
        const { names, rows, warnings } = await readFile(text, { header });
        deepStrictEqual([names, rows], [["x2"], VECTORS], text);
        match(warnings.join(), /"x1" looks like an identifier/);
      }
      const named = await readFile(`id${delimiter}v\n${text}`, {
        columns: ["v"],
      });
      deepStrictEqual(named.rows, VECTORS, text);
    }
  }
  const alone = VECTORS.map((v) => `(${v})\n`).join("");
  deepStrictEqual((await readFile(alone)).rows, VECTORS);
  deepStrictEqual((await readFile(`v\n${alone}`)).rows, VECTORS);
});

Deno.test("a first row with a vector is no header", async () => {
  const text = VECTORS.map((v) => `doc,"[${v}]"\n`).join("");
  deepStrictEqual((await readFile(text)).rows, VECTORS);
  const bins = await readFile('"(0, 5)","(5, 9)"\n1,2\n3,4\n');
  deepStrictEqual(bins.names, ["(0, 5)", "(5, 9)"]);
});

Deno.test("parentheses are a minus sign unless they hold pairs", async () => {
  const read = async (...cells: string[]) =>
    (await readSource(cells.map((v) => ({ v })))).rows;
  deepStrictEqual(await read("(1,5)", "(2,5)"), [[-1.5], [-2.5]]);
  deepStrictEqual(await read("(1,5)", "(-2,5)"), [[1, 5], [-2, 5]]);
});

Deno.test("missing vectors and elements are NaN", async () => {
  const texts = [null, "{1,NULL}", "", "[nan -inf]"];
  const expected = [[NaN, NaN], [1, NaN], [NaN, NaN], [NaN, -Infinity]];
  const sources = [
    texts.map((v) => ({ v })),
    textTable(texts, new arrow.Utf8()),
  ];
  for (const source of sources) {
    deepStrictEqual((await readSource(source)).rows, expected);
  }
});

Deno.test("a vector that numpy elided is refused by name", async () => {
  for (
    const v of ["[0.1 0.2 ... 0.8 0.9]", "array([1., ..., 2.], shape=(2000,))"]
  ) {
    const text = `doc,v\na,"${v}"\nb,"${v}"\n`;
    await refuses(readFile(text), "INVALID_VALUE", /line 2 .*"\.\.\.".*tolist/);
  }
});

Deno.test("a damaged vector is an error with its row", async () => {
  const faults = ["[1,2", "[1,,2]", "[1,5 2]", "[1,x]", "[]", "7", "[1,2)"];
  for (const v of [...faults, "{3:1}/2", "{1:1,1:2}/2", "(2,[0],[1,2])"]) {
    const rows = ["[1,2]", "[3,4]", "[5,6]", v].map((v) => ({ v }));
    await refuses(readSource(rows), "INVALID_VALUE", /row 4 /);
  }
});

Deno.test("elements are the numbers that JavaScript reads", async () => {
  const values = Array.from(
    { length: 3000 },
    (_, i) => Math.sin(i + 1) * 10 ** (i % 61 - 30),
  );
  const { rows, layout } = await readFile(`v,doc\n"[${values}]",a\n`);
  deepStrictEqual(rows, [values]);
  ok(layout!.features[0].isVector);
  strictEqual(layout!.dims, 3000);
});

Deno.test("text that starts with a batch of nulls still shows its shape", async () => {
  for (const [text, row] of [["[1,2]", [1, 2]], ["7", [7]]] as const) {
    const batches = [[null], [text]].flatMap((texts) =>
      textTable(texts, new arrow.Utf8()).batches
    );
    const { rows, layout } = await readSource(batches, { columns: ["v"] });
    deepStrictEqual(rows, [row.map(() => NaN), row]);
    strictEqual(layout!.features[0].isVector, row.length > 1);
  }
});

Deno.test("assign writes vectors and booleans as they were spelled", async () => {
  using folder = tempFolder();
  const input = folder.write(
    "in.csv",
    'v,on\n"{1.50,2}",True\n"[3 4]",False\n',
  );
  const model = `${folder.path}/model.json`;
  await output([
    "fit",
    input,
    "-k",
    "2",
    "--columns",
    "v,on",
    "--output",
    model,
  ]);
  const label = (name: string) =>
    output([
      "assign",
      input,
      "--model",
      model,
      "--output",
      `${folder.path}/${name}`,
    ]);
  await Promise.all([label("o.jsonl"), label("o.arrow")]);
  const [line] = Deno.readTextFileSync(`${folder.path}/o.jsonl`).split("\n");
  const table = arrow.tableFromIPC(Deno.readFileSync(`${folder.path}/o.arrow`));
  for (const { v, on, distance } of [JSON.parse(line), table.get(0)]) {
    deepStrictEqual([v, on, distance], ["{1.50,2}", "True", 0]);
  }
});
