import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { csvText } from "../../src/base/text/safe_text.ts";
import type { Model } from "../../src/base/types/model.ts";
import {
  centersToBatch,
  centersToIpc,
} from "../../src/formats/model/centers_batch.ts";
import { centersToTable } from "../../src/formats/model/centers_table.ts";
import {
  centersToCsv,
  modelToJson,
} from "../../src/formats/model/centers_text.ts";
import { pythonTest, tempFolder } from "../support/inputs.ts";

function modelOf(names: string[], centers: number[][], vectorWidth = 0) {
  const features = names.map((name, i) => {
    const isVector = vectorWidth > 0 && i === 0;
    return { name, isVector, width: isVector ? vectorWidth : 1 };
  });
  return {
    columns: names,
    features,
    centers,
    counts: [5e9, 2],
    weights: [7, 2.5],
    costs: [0.1, 0],
    weightColumn: null,
    futureField: { kept: true },
  } as unknown as Model;
}

const CLASHING = modelOf(["v", "count", "count_"], [[1, 2, 3, 4], [
  5,
  6,
  7,
  0.1,
]], 2);
const CLASHING_COLUMNS = {
  cluster: [0, 1],
  v: [[1, 2], [5, 6]],
  count: [3, 7],
  count_: [4, 0.1],
  count__: [5e9, 2],
  weight: [7, 2.5],
  cost: [0.1, 0],
};

Deno.test("the centers batch holds the whole model, despite name clashes", () => {
  const batch = centersToBatch(CLASHING);
  const plain = (x: bigint | number | Iterable<number>) =>
    typeof x === "object" ? [...x] : Number(x);
  const columns = batch.schema.fields
    .map(({ name }) => [name, [...batch.getChild(name)!].map(plain)]);
  deepStrictEqual(columns, Object.entries(CLASHING_COLUMNS));

  const { metadata } = batch.schema;
  strictEqual(metadata.get("dualmeans.version"), "1");
  strictEqual(JSON.parse(metadata.get("dualmeans.names")!).count, "count__");
  const { centers, counts, weights, costs } = CLASHING;
  const facts = JSON.parse(metadata.get("dualmeans.model")!);
  deepStrictEqual({ ...facts, centers, counts, weights, costs }, CLASHING);
});

pythonTest("pyarrow and Polars read the centers", async (t, python) => {
  using folder = tempFolder();
  for (const layout of ["file", "stream"] as const) {
    await t.step(layout, () => {
      const output = python(
        "-c",
        `import json, sys, polars, pyarrow
table = pyarrow.ipc.open_${layout}(sys.argv[1]).read_all()
table.validate(full=True)
frame = polars.read_ipc${layout === "file" ? "" : "_stream"}(sys.argv[1])
version = table.schema.metadata[b"dualmeans.version"].decode()
print(json.dumps([table.to_pydict(), frame.to_dict(as_series=False), version]))`,
        folder.write(layout, centersToIpc(CLASHING, layout)),
      );
      deepStrictEqual(JSON.parse(output), [
        CLASHING_COLUMNS,
        CLASHING_COLUMNS,
        "1",
      ]);
    });
  }
});

Deno.test("CSV spreads vectors out and keeps every digit", () => {
  const model = modelOf(["v", "cost"], [[-1, 1 / 3, 3], [5, 6, 1e-30]], 2);
  deepStrictEqual([...centersToCsv(model)], [
    "cluster,v[0],v[1],cost,count,weight,cost_\n",
    "0,-1,0.3333333333333333,3,5000000000,7,0.1\n",
    "1,5,6,1e-30,2,2.5,0\n",
  ]);
});

Deno.test("text in CSV cannot run as a formula", () => {
  for (const text of ["=1+1", "+x", "-x", "@SUM(A1)", "  =x", "＝x"]) {
    strictEqual(csvText(text), `'${text}`);
  }
  strictEqual(csvText("\tx"), `"'\tx"`);
  strictEqual(csvText('a;=b,"c"'), '"a;=b,""c"""');
});

Deno.test("JSON and tables pass no control character to a terminal", () => {
  const model = modelOf(["\x1b[2J\x9b\u202e"], [[1], [2]]);
  const json = [...modelToJson(model)].join("");
  deepStrictEqual(JSON.parse(json), { formatVersion: 1, ...model });
  for (const text of [json, centersToTable(model, 80)]) {
    match(text, /^[ -~\n]+$/);
  }
});

Deno.test("the table aligns wide names and tells close values apart", () => {
  const model = modelOf(["東経", "y"], [[5e6 + 0.25, 1e-30], [
    5e6 + 1.5,
    2e-30,
  ]]);
  deepStrictEqual(centersToTable(model, 80).split("\n"), [
    "cluster         東経            y       count    cost",
    "      0  5000000.250  1.00000e-30  5000000000  0.1000",
    "      1  5000001.500  2.00000e-30           2  0.0000",
    "",
  ]);
});

Deno.test("the table fits the terminal and says what it leaves out", () => {
  const center = Array(784).fill(0.5);
  const table = centersToTable(modelOf(["v"], [center, center], 784), 60);
  ok(table.split("\n").every((line) => line.length <= 60));
  match(table, /780 of 784 features/);
});
