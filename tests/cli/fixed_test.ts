import { deepStrictEqual, rejects, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { fit } from "../../mod.ts";
import { loadFixed } from "../../src/cli/load_fixed.ts";
import { centersToCsv } from "../../src/formats/model/centers_text.ts";
import { fails, output } from "../support/cli.ts";
import { tempFolder } from "../support/inputs.ts";
import { QUIET } from "../support/points.ts";

const ROWS = "id,x,y\na,0,0\nb,2,0\nc,9,9\n";

Deno.test("--fixed takes a table or a model, and neither is overwritten by labels", async () => {
  using folder = tempFolder();
  const [table, model] = ["depots.csv", "m.parquet"].map((it) =>
    `${folder.path}/${it}`
  );
  Deno.writeTextFileSync(table, "y;name;x\n70;far;70\n0;home;1\n");
  const first = ["fit", "-", "-k3", "--fixed", table];
  strictEqual(
    await output([...first, "--output", model, "--labels", "-"], ROWS),
    "id,x,y,cluster,distance\na,0,0,1,1\nb,2,0,1,1\nc,9,9,2,0\n",
  );
  const more = ["fit", "-", "-k4", "--fixed", model, "--format", "json"];
  const saved = JSON.parse(await output(more, "x,y\n30,30\n"));
  deepStrictEqual(saved.centers, [[70, 70], [1, 0], [9, 9], [30, 30]]);
  deepStrictEqual([saved.formatVersion, saved.fixed], [1, 3]);
  await fails(2, /depots/, [...first, "--output", table]);
});

Deno.test("a file of fixed centers is matched by name or by position", async () => {
  using folder = tempFolder();
  const path = `${folder.path}/centers`;
  const model = await fit([[1, 2], [3, 4]], { k: 2, ...QUIET });
  const scalars = ["a", "b"].map((name) => ({ name, width: 1 }));
  const cases = [
    [[...centersToCsv(model)].join(""), model.features],
    ["1,2\n3,4\n", scalars],
    ["[[1,2],[3,4]]", scalars],
    [gzipSync('{"b":2,"a":1,"c":0}\n{"b":4,"a":3,"c":0}\n'), scalars],
  ];
  const request = { signal: new AbortController().signal, warn() {} };
  for (const [content, features] of cases) {
    Deno.writeFileSync(path, Buffer.from(content));
    const { table } = await loadFixed(path, []);
    const { centers } = await table({ features, ignoredColumns: [] }, request);
    deepStrictEqual(centers, [[1, 2], [3, 4]]);
  }
  Deno.writeTextFileSync(path, JSON.stringify(model).slice(0, -9));
  await rejects(loadFixed(path, []), { code: "INVALID_MODEL" });
});
