import { deepStrictEqual, ok, strictEqual } from "node:assert";
import {
  Table,
  tableFromArrays,
  tableFromIPC,
  tableToIPC,
} from "npm:apache-arrow@21.2.0";
import { fit, kmeans, readModel, rowsToBatches } from "../../mod.ts";
import {
  centersToBatch,
  centersToIpc,
} from "../../src/formats/model/centers_batch.ts";
import { modelToJson } from "../../src/formats/model/centers_text.ts";
import { columnOf, label, through } from "../support/batches.ts";
import { encode, refuses } from "../support/inputs.ts";

const FIXTURES = `${import.meta.dirname}/../../fixtures`;
const ROWS = [
  { count: 0, v: [0, 1], w: 1 },
  { count: 2, v: [2, 1], w: 1 },
  { count: 20, v: [8, 5], w: 2 },
];
const fitRows = () => fit(ROWS, { k: 2, weight: "w", standardize: true });
const toJson = (model) => [...modelToJson(model)].join("");
const invalid = (saved, message) =>
  refuses(readModel(saved), "INVALID_MODEL", message);

Deno.test("the fixtures of format version 1 open and label", async () => {
  for (const name of ["model_v1.arrow", "model_v1.json"]) {
    const model = await readModel(Deno.readFileSync(`${FIXTURES}/${name}`));
    deepStrictEqual(
      [
        model.columns,
        model.centers,
        model.counts,
        model.weights,
        model.weightColumn,
      ],
      [["count", "v"], [[1, 1, 1], [20, 8, 5]], [2, 1], [2, 2], "w"],
    );
    const out = await label(await through(ROWS, rowsToBatches()), model);
    deepStrictEqual(columnOf(out, "cluster"), [0, 0, 1]);
    // The weighted variances of the first two coordinates are 90.75 and 12.75.
    const [distance] = columnOf(out, "distance");
    ok(Math.abs(distance ** 2 - (1 / 90.75 + 1 / 12.75)) < 1e-12);
  }
});

Deno.test("a model comes back whole from every saved form", async () => {
  const model = await fitRows(), batch = centersToBatch(model);
  const forms = [
    centersToIpc(model, "file"),
    centersToIpc(model, "stream"),
    batch,
    [batch.slice(1), batch.slice(0, 0), batch.slice(0, 1)],
    tableFromIPC(centersToIpc(model, "file")),
    toJson(model),
    encode(`\ufeff${toJson(model)}`),
    JSON.stringify(model),
  ];
  for (const saved of forms) deepStrictEqual(await readModel(saved), model);
  const batches = await through(
    await through(ROWS, rowsToBatches()),
    kmeans({ k: 3, onWarning() {} }),
  );
  deepStrictEqual((await readModel(batches)).counts, [1, 1, 1]);
});

Deno.test("a saved model keeps its bound, without the witness", async () => {
  const certificate = { version: 1, lowerBound: 0.1 };
  const model = {
    ...await fitRows(),
    certificate: { ...certificate, witness: {} },
  };
  for (const saved of [centersToBatch(model), toJson(model)]) {
    deepStrictEqual((await readModel(saved)).certificate, certificate);
  }
});

Deno.test("a newer format, or what is no model, is refused by name", async () => {
  const model = await fitRows(), batch = centersToBatch(model);
  await invalid(batch.slice(0, 1), /has changed/);
  await invalid(batch.slice(1), /clusters are missing/);
  await invalid(batch.selectAt([0, 1, 3, 4, 5]), /lacks the numbers of "v"/);
  batch.schema.metadata.set("dualmeans.version", "3");
  await invalid(tableToIPC(new Table(batch)), /version is 3.*newer release/);
  batch.schema.metadata.set("dualmeans.kind", "summary");
  await invalid(batch, /holds "summary"/);
  await invalid(
    JSON.stringify({ ...model, formatVersion: 3 }),
    /newer release/,
  );
  await invalid(
    JSON.stringify({ ...model, centers: [[1]] }),
    /lists of 3 finite/,
  );
  await invalid(JSON.stringify({ ...model, counts: [1] }), /counts/);
  await invalid(toJson(model).slice(0, 80), /cut off/);
  await invalid(tableFromArrays({ x: [1] }), /metadata/);
  await invalid("model.arrow", /content is neither/);
  await invalid(encode("cluster,x\n0,1\n"), /as Arrow, Parquet or JSON/);
  await invalid(null, /not bytes/);
  await invalid([], /no centers/);
});

Deno.test("no changed or lost byte of a file gives another model", async () => {
  const bytes = Deno.readFileSync(`${FIXTURES}/model_v1.arrow`);
  const model = await readModel(bytes);
  let refused = 0;
  for (let at = 0; at < bytes.length; at += 3) {
    await invalid(bytes.subarray(0, at), /^The model /);
    const read = await readModel(bytes.with(at, bytes[at] ^ 1 << at % 8)).catch(
      (error) => {
        strictEqual(error.code, "INVALID_MODEL", error.stack);
        refused++;
        return model;
      },
    );
    deepStrictEqual(read, model);
  }
  ok(refused > 100);
});
