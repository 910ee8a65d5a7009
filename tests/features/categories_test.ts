import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { fit, readModel } from "../../mod.ts";
import { centersToIpc } from "../../src/formats/model/centers_batch.ts";
import { centersToParquet } from "../../src/formats/model/centers_parquet.ts";
import {
  centersToCsv,
  modelToJson,
} from "../../src/formats/model/centers_text.ts";
import { label, near, quiet } from "./helpers.ts";

const PETS = [
  { x: 0, pet: "cat" },
  { x: 0, pet: "cat" },
  { x: 0, pet: "cat" },
  { x: null, pet: null },
  { x: 12, pet: "dog, big" },
];
const fitPets = () =>
  fit(PETS, { ...quiet, k: 2, categorical: ["pet"], missing: "mean" });

Deno.test("a center has each category's share, and shows the commonest", async () => {
  const model = await fitPets();
  deepStrictEqual(model.features[1].categories, ["cat", "dog, big", null]);
  deepStrictEqual(model.means, [3]);
  deepStrictEqual(model.warnings, [
    `Filled 1 row with a missing value in "x" with the column's mean`,
  ]);
  deepStrictEqual([...centersToCsv(model)], [
    "cluster,x,pet,pet_share,count,weight,cost\n",
    "0,0.75,cat,0.75,4,4,8.25\n",
    '1,12,"dog, big",1,1,1,0\n',
  ]);
});

Deno.test("a mismatch adds 2, as does an unseen category, which is counted", async () => {
  const rows = ["dog, big", "cat", "eel"].map((pet) => ({ x: 12, pet }));
  const { labelled, warnings } = await label(
    [...rows, { x: null, pet: "cat" }],
    await fitPets(),
    { nearest: 2 },
  );
  [0, 2, 2, 2.25 ** 2 + 0.125].forEach((it, i) =>
    near(labelled[i].distance ** 2, it)
  );
  near(labelled[2].nearest_distances.get(1) ** 2, 11.25 ** 2 + 1.625);
  match(
    warnings.join(),
    /Filled 1 row.*1 row with an unseen category in "pet"/,
  );
});

Deno.test("booleans, integers and nested values are categories in any spelling", async () => {
  const rows = [[true, 1], ["True", "1.0"], [false, 2n], ["", "2"]]
    .map(([flag, code], i) => ({ flag, code, at: { city: `c${i % 2}` } }));
  const categorical = ["flag", "code", "at.city"];
  const { features } = await fit(rows, { ...quiet, k: 2, categorical });
  deepStrictEqual(features.map((it) => it.categories), [
    ["false", "true", null],
    ["1", "2"],
    ["c0", "c1"],
  ]);
});

Deno.test("identifiers, lists and columns without any value are refused", async () => {
  const options = { ...quiet, k: 2, categorical: ["id"] };
  for (const length of [60, 3000]) {
    const rows = Array.from({ length }, (_, i) => ({ id: `u${i % 1001}` }));
    await rejects(fit(rows, options), {
      code: "LIMIT_EXCEEDED",
      message: /"id".*identifiers/,
    });
  }
  await rejects(fit([{ id: [1, 2] }], options), /cannot be a category/);
  await rejects(
    fit([{ x: 1, y: NaN }], {
      ...quiet,
      k: 1,
      columns: ["x", "y"],
      missing: "mean",
    }),
    /Every row lacks column "y"/,
  );
});

Deno.test("skipped rows name their columns, and bring no category", async () => {
  const rows = [[1, 1, "p"], [null, null, "q"], [2, null, "q"]].map((
    [a, b, c],
  ) => ({ a, b, c }));
  const model = await fit(rows, {
    ...quiet,
    k: 1,
    missing: "skip",
    categorical: ["c"],
  });
  const blame = '2 rows with a missing value in "b" (2), "a" (1)';
  deepStrictEqual(model.warnings, [`Skipped ${blame}`]);
  deepStrictEqual(model.features[2].categories, ["p"]);
  deepStrictEqual((await label(rows, model)).warnings, [
    `Left ${blame} without a cluster`,
  ]);
});

Deno.test("a model with encodings is version 2 in every format, and others stay 1", async () => {
  const model = await fitPets();
  const parquet = Array.from(centersToParquet(model), (it) => [...it]).flat();
  for (
    const saved of [
      centersToIpc(model, "file"),
      Uint8Array.from(parquet),
      [...modelToJson(model)].join(""),
      JSON.stringify(model),
    ]
  ) deepStrictEqual(await readModel(saved), model);
  strictEqual(model.formatVersion, 2);
  const plain = await fit([[1]], { ...quiet, k: 1 });
  ok([...modelToJson(plain)][0].includes('"formatVersion":1'));
  for (const damage of [{ means: [] }, { metric: "geo" }]) {
    await rejects(readModel(JSON.stringify({ ...model, ...damage })), {
      code: "INVALID_MODEL",
    });
  }
});

Deno.test("the stored files of version 2 open", async () => {
  const read = (name) =>
    Deno.readFile(new URL(`../../fixtures/${name}`, import.meta.url));
  const { tableFromIPC } = (await import("../../src/base/deps/arrow.ts")).arrow;
  const summary = tableFromIPC(await read("summary_v2.arrow"));
  const { centers } = await fitPets();
  for (
    const model of [
      await readModel(await read("model_v2.arrow")),
      await readModel(await read("model_v2.json")),
      await fit(summary, { ...quiet, k: 2 }),
    ]
  ) deepStrictEqual([model.centers, model.means], [centers, [3]]);
  const { verify } = await import("../../mod.ts");
  const proof = JSON.parse(
    new TextDecoder().decode(await read("certificate_v2.json")),
  );
  strictEqual((await verify(PETS, proof)).rows, 5);
});
