import { deepStrictEqual, strictEqual } from "node:assert";
import { fit, label, summarize, verify } from "../../mod.ts";
import { flatFrames } from "../../src/formats/arrays/flat_frames.ts";
import { refuses } from "../support/inputs.ts";

const ROWS = [[0, 1], [2, 1], [9, 9], [9, 7]];
const flat = (Type = Float32Array) => ({
  values: Type.from(ROWS.flat()),
  width: 2,
});

Deno.test("a flat array of any type fits as its rows do", async () => {
  const big = { values: BigInt64Array.from(ROWS.flat(), BigInt), width: 2 };
  const types = [
    Float16Array,
    Float32Array,
    Float64Array,
    Int16Array,
    Uint8ClampedArray,
  ];
  for (const source of [...types.map(flat), big, () => flat()]) {
    const { centers, columns } = await fit(source, { k: 2 });
    deepStrictEqual([centers, columns], [[[1, 1], [9, 8]], ["features"]]);
  }
});

Deno.test("its frames are views of the caller's array", async () => {
  const values = new Float32Array(200_003).subarray(3), lengths = [];
  for (const frame of flatFrames({ values, width: 2 }, "it")) {
    const part = await frame.numbers(0, 2);
    strictEqual(part.buffer, values.buffer);
    strictEqual(part.byteOffset, 12 + 4 * lengths.reduce((a, b) => a + b, 0));
    lengths.push(part.length);
  }
  deepStrictEqual(lengths, [131_072, 68_928]);
});

Deno.test("it works with labels, proofs, summaries and the other options", async () => {
  const { model, clusters } = await label(flat(), { k: 2, certify: true });
  deepStrictEqual([...clusters], [0, 0, 1, 1]);
  deepStrictEqual([...(await label([[8, 8]], { model })).clusters], [1]);
  strictEqual((await verify(flat(), model.certificate)).rows, 4);
  deepStrictEqual(
    (await fit(await summarize(flat(), { k: 2 }), { k: 2 })).centers,
    model.centers,
  );
  const fixed = { values: Float64Array.of(0, 0), width: 2 };
  deepStrictEqual((await fit(flat(), { k: 2, fixed })).centers, [[0, 0], [
    9,
    8,
  ]]);
  for (
    const options of [{ metric: "cosine" }, { metric: "geo" }, {
      standardize: true,
    }, { minSize: 2 }]
  ) {
    const [ours, rows] = await Promise.all(
      [flat(Float64Array), ROWS].map((it) => fit(it, { k: 2, ...options })),
    );
    deepStrictEqual(ours.centers, rows.centers);
  }
  const long = {
    values: Float32Array.from({ length: 600_000 }, (_, i) => i * 7919 % 1009),
    width: 3,
  };
  strictEqual((await fit(long, { k: 3, memory: "1M" })).refinedOn, "reread");
  await refuses(
    fit(flat(), { k: 2, weight: "w" }),
    "UNKNOWN_COLUMN",
    /"features"/,
  );
});

Deno.test("a flat array that makes no rows is refused", async () => {
  const values = new Float32Array(5), bad = (source) => fit(source, { k: 1 });
  await refuses(
    bad({ values, width: 2 }),
    "INVALID_SOURCE",
    /5 values .* of 2/,
  );
  await refuses(bad({ values }), "INVALID_SOURCE", /width is undefined/);
  await refuses(
    bad({ values: [1, 2], width: 1 }),
    "INVALID_SOURCE",
    /Float64Array/,
  );
  await refuses(bad(values), "INVALID_SOURCE", /\{ values, width \}/);
  await refuses(
    bad({ values: values.subarray(5), width: 1 }),
    "NO_ROWS",
    /no rows/i,
  );
  await refuses(
    bad({ values: Float32Array.of(1, NaN), width: 1 }),
    "MISSING_VALUE",
    /row 2/i,
  );
});
